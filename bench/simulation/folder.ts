// A repository on disk, as a person reaches it: through git and through its files.
import { spawnSync, type SpawnSyncReturns } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { JsonRecord } from '../../src/index.js';
import { type Lines, parseRecords, toLines } from './cells.js';

export const SYNC_BRANCH = 'specledger-sync';
export const TABLE = 'risks';
export const SPECS = ['001-alpha', '002-beta'] as const;

export const TRACKED_ISSUES = `specledger/${SPECS[0]}/issues.jsonl`;
export const HIDDEN_ISSUES = `specledger/${SPECS[1]}/issues.jsonl`;
export const TABLE_FILE = `.specledger/tables/${TABLE}.jsonl`;
export const EXPORTS = [TRACKED_ISSUES, HIDDEN_ISSUES, TABLE_FILE];
/** The shared code branches track these. */
export const TRACKED_EXPORTS = [TRACKED_ISSUES, TABLE_FILE];

export class Folder {
  constructor(readonly dir: string) {}

  git(...args: string[]): string {
    const { status, stdout, stderr } = this.tryGit(args);
    if (status !== 0) throw new Error(`git ${args.join(' ')} failed in ${this.dir}:\n${stdout}${stderr}`);
    return stdout.trimEnd();
  }

  /** Commits carry the simulated time, so that a run repeats. */
  tryGit(args: readonly string[], input = ''): SpawnSyncReturns<string> {
    const date = new Date().toISOString();
    const env = { ...process.env, GIT_AUTHOR_DATE: date, GIT_COMMITTER_DATE: date, LC_ALL: 'C' };
    return spawnSync('git', args, { cwd: this.dir, env, input, encoding: 'utf8' });
  }

  /** The contents of such as `HEAD:path`. One that git lacks is empty. */
  blobs(names: readonly string[]): string[] {
    const { stdout } = this.tryGit(['cat-file', '--batch=---'], names.map((name) => `${name}\n`).join(''));
    return stdout.split(/^(?:---|\S+ missing)\n/m).slice(1);
  }

  /** `:0` stands for git's index. */
  linesAt(revision: string): Lines {
    const texts = this.blobs(EXPORTS.map((path) => `${revision}:${path}`));
    return toLines(EXPORTS.map((path, index) => [path, texts[index] ?? '']));
  }

  lines(): Lines {
    return toLines(EXPORTS.map((path) => [path, this.#text(path)]));
  }

  records(path: string): JsonRecord[] {
    return parseRecords(this.#text(path));
  }

  save(path: string, lines: readonly string[]): void {
    mkdirSync(dirname(join(this.dir, path)), { recursive: true });
    writeFileSync(join(this.dir, path), lines.map((line) => `${line}\n`).join(''));
  }

  /** The tip of each data branch, by its name. */
  dataBranches(): Map<string, string> {
    const refs = this.git('for-each-ref', '--format=%(refname:short) %(objectname)', `refs/heads/${SYNC_BRANCH}*`);
    const tips = [...refs.matchAll(/^\S+?(?:--(\S+))? (\w+)$/gm)];
    return new Map(tips.map(([, draft = 'main', tip = '']) => [draft, tip]));
  }

  #text(path: string): string {
    return existsSync(join(this.dir, path)) ? readFileSync(join(this.dir, path), 'utf8') : '';
  }
}
