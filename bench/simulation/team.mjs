// Real clones of a real remote. Commands go through the built library, and killed ones through the built program.
import { existsSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { execaSync } from 'execa';

export const BRANCH = 'specledger-sync';
export const SPECS = ['001-alpha', '002-beta', '003-gamma'];

const PROGRAM = fileURLToPath(new URL('../../dist/cli/sl.cjs', import.meta.url));
const INTERFERE = fileURLToPath(new URL('../../test/support/interfere.cjs', import.meta.url));

export class Folder {
  constructor(dir) {
    this.dir = dir;
  }

  git(...args) {
    return execaSync('git', args, { cwd: this.dir }).stdout;
  }

  text(spec) {
    const path = this.#path(spec);
    return existsSync(path) ? readFileSync(path, 'utf8') : '';
  }

  records(spec) {
    return this.text(spec)
      .split('\n')
      .filter(Boolean)
      .map((line) => JSON.parse(line));
  }

  save(spec, records) {
    mkdirSync(dirname(this.#path(spec)), { recursive: true });
    writeFileSync(this.#path(spec), records.map((record) => `${JSON.stringify(record)}\n`).join(''));
  }

  /** Returns whether the program got to its end. */
  runKilled(args, step, time) {
    const env = { KILL_AT_STEP: String(step), FIXED_TIME: String(time) };
    return (
      execaSync(process.execPath, ['--require', INTERFERE, PROGRAM, ...args], { cwd: this.dir, env, reject: false })
        .exitCode === 0
    );
  }

  #path(spec) {
    return join(this.dir, 'specledger', spec, 'issues.jsonl');
  }
}

export async function createTeam(size, openLedger) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'sl-simulate-')));
  for (const name of Object.keys(process.env)) if (/^(?:GIT_|SL_|XDG_)/.test(name)) delete process.env[name];
  Object.assign(process.env, { HOME: root, GIT_CONFIG_NOSYSTEM: '1' });
  writeFileSync(
    join(root, '.gitconfig'),
    '[user]\nname = simulator\nemail = simulator@example.com\n[init]\ndefaultBranch = main\n',
  );
  const top = new Folder(root);
  top.git('init', '--bare', 'remote.git');
  const clones = [];
  for (let number = 0; number < size; number++) {
    const name = `clone${number}`;
    top.git('clone', 'remote.git', name);
    const clone = Object.assign(new Folder(join(root, name)), { name, skew: 0, isOffline: false, branches: ['main'] });
    if (number === 0) {
      clone.git('commit', '--allow-empty', '-m', 'start');
      clone.git('push', 'origin', 'main');
    }
    clones.push(
      Object.assign(clone, { ledger: await openLedger({ cwd: clone.dir, actor: name, onNotice: () => {} }) }),
    );
  }
  const remote = new Folder(join(root, 'remote.git'));
  const hasBranch = () => remote.git('for-each-ref', `refs/heads/${BRANCH}`) !== '';
  return { root, clones, remote, hasBranch, remove: () => rmSync(root, { recursive: true, force: true }) };
}
