// A repository on disk, as a person reaches it: through git and through its files.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

export function exportPath(spec) {
  return `specledger/${spec}/issues.jsonl`;
}

export class Folder {
  constructor(dir) {
    this.dir = dir;
  }

  git(...args) {
    const { status, stdout, stderr } = this.tryGit(...args);
    if (status !== 0) throw new Error(`git ${args.join(' ')} failed in ${this.dir}:\n${stdout}${stderr}`);
    return stdout.trimEnd();
  }

  /** Commits carry the simulated time, so that a seed repeats. */
  tryGit(...args) {
    const date = new Date().toISOString();
    const env = { ...process.env, GIT_AUTHOR_DATE: date, GIT_COMMITTER_DATE: date, LC_ALL: 'C' };
    return spawnSync('git', args, { cwd: this.dir, env, encoding: 'utf8' });
  }

  text(spec) {
    const path = join(this.dir, exportPath(spec));
    return existsSync(path) ? readFileSync(path, 'utf8') : '';
  }

  records(spec) {
    return parseLines(this.text(spec));
  }

  /** Empty if that revision has no such file. */
  recordsAt(revision, spec) {
    return parseLines(this.tryGit('show', `${revision}:${exportPath(spec)}`).stdout);
  }

  save(spec, records, toLine = (record) => JSON.stringify(record)) {
    const path = join(this.dir, exportPath(spec));
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, records.map((record) => `${toLine(record)}\n`).join(''));
  }
}

function parseLines(text) {
  return text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}
