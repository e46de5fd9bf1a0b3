// Runs the common commands once in a scratch repository, and saves the bytecode that each one needed.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

export function writeBytecode(launcher) {
  if (spawnSync('git', ['--version']).error) {
    console.error('git was not found, so the program is built without bytecode. It works, but starts more slowly.');
    return;
  }
  const folder = resolve(launcher, '../bytecode');
  const root = mkdtempSync(join(tmpdir(), 'sl-build-'));
  const env = { PATH: process.env.PATH, SystemRoot: process.env.SystemRoot, HOME: root, GIT_CONFIG_NOSYSTEM: '1' };
  const run = (cwd, program, args) =>
    execFileSync(program, args, { cwd: join(root, cwd), env, encoding: 'utf8', stdio: 'pipe' });
  const record = (cwd, chunk, ...args) => {
    const save = `process.on('exit', () => require('fs').writeFileSync(${JSON.stringify(join(folder, `${chunk}.bin`))}, script.createCachedData()))`;
    return run(cwd, process.execPath, [
      '-e',
      `const { script } = require(process.argv[1]); ${save}`,
      resolve(launcher),
      ...args,
    ]);
  };
  try {
    mkdirSync(folder);
    run('', 'git', ['init', '--bare', 'remote']);
    for (const clone of ['a', 'b']) run('', 'git', ['clone', 'remote', clone]);
    const { id } = JSON.parse(record('a', 'issue-create', 'issue', 'create', 'First', '--spec', '001-a', '--json'));
    record('a', 'issue-create', 'issue', 'create', 'Second', '--spec', '002-b');
    for (const clone of ['a', 'b']) run(clone, process.execPath, [resolve(launcher), 'sync']);
    for (const clone of ['a', 'b']) record(clone, 'issue-update', 'issue', 'update', id, '--notes', clone);
    for (const clone of ['a', 'b', 'b']) record(clone, 'sync', 'sync');
    for (const words of [['show', id], ['ready'], ['list']])
      record('a', `issue-${words[0]}`, 'issue', ...words, '--json');
    for (const side of ['base', 'ours', 'theirs']) writeFileSync(join(root, side), `{"id":"a","${side}":1}\n`);
    record('', 'merge-file', 'merge-file', 'base', 'ours', 'theirs');
    record('a', 'other', 'issue', 'close', id);
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}
