// Two clones of a temporary repository with a protected main edit the same issue, and sync.
// With --web, they share a small project instead, and its board opens. With --team, three agents work through a plan.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { fillDemoProject } from './demo-project.mjs';
import { showTeam } from './demo-team.mjs';

const PROGRAM = fileURLToPath(new URL('../dist/cli/sl.cjs', import.meta.url));
const root = mkdtempSync(join(tmpdir(), 'sl-demo-'));
const env = {
  PATH: process.env.PATH,
  HOME: root,
  GIT_CONFIG_NOSYSTEM: '1',
  ...(process.stdout.isTTY && !process.env.NO_COLOR && { FORCE_COLOR: '1' }),
};
const inFolder = (folder) => ({
  cwd: join(root, folder),
  env: { ...env, SL_ACTOR: folder },
  encoding: 'utf8',
  stdio: 'pipe',
});
const git = (folder, ...args) => execFileSync('git', args, inFolder(folder));
const say = (text) => console.log(`\n# ${text}`);

function sl(clone, ...args) {
  console.log(`\n${clone}$ sl ${args.map((arg) => (/\s/.test(arg) ? `"${arg}"` : arg)).join(' ')}`);
  const { status, stdout, stderr } = spawnSync(process.execPath, [PROGRAM, ...args], inFolder(clone));
  process.stdout.write(stderr + stdout);
  if (status !== 0) throw new Error(`sl ${args[0]} failed`);
  return stdout;
}

try {
  setUp();
  if (process.argv.includes('--web')) await showBoard();
  else if (process.argv.includes('--team')) await showTeam({ root, program: PROGRAM, inFolder, git, sl, say });
  else showMerge();
} finally {
  rmSync(root, { recursive: true, force: true });
}

function setUp() {
  writeFileSync(
    join(root, '.gitconfig'),
    '[user]\nname = demo\nemail = demo@example.com\n[init]\ndefaultBranch = main\n',
  );
  git('', 'init', '--bare', 'remote.git');
  git('', 'clone', 'remote.git', 'laptop');
  git('laptop', 'commit', '--allow-empty', '-m', 'Start');
  git('laptop', 'push', 'origin', 'HEAD:main');
  writeFileSync(join(root, 'remote.git/hooks/update'), '#!/bin/sh\ntest "$1" != refs/heads/main\n', { mode: 0o755 });
  git('', 'clone', 'remote.git', 'agent');
  git('laptop', 'commit', '--allow-empty', '-m', 'More');
  if (spawnSync('git', ['push', 'origin', 'HEAD:main'], inFolder('laptop')).status === 0)
    throw new Error('main is not protected');
}

/** Other arguments, such as --no-open, go to `sl web`. */
async function showBoard() {
  say('Making a small project…');
  fillDemoProject((clone, args, input) =>
    execFileSync(process.execPath, [PROGRAM, ...args], { ...inFolder(clone), input }),
  );
  const args = process.argv.slice(2).filter((arg) => arg !== '--web');
  // The browser needs the user's own environment, and git must still see none of the user's settings.
  const { cwd, env: own } = inFolder('laptop');
  const web = {
    ...process.env,
    GIT_CONFIG_NOSYSTEM: '1',
    GIT_CONFIG_GLOBAL: join(root, '.gitconfig'),
    SL_ACTOR: own.SL_ACTOR,
  };
  const server = spawn(process.execPath, [PROGRAM, 'web', ...args], { cwd, env: web, stdio: 'inherit' });
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => server.kill());
  await once(server, 'exit');
}

function showMerge() {
  say('The remote has just refused a push to main. Issues get through all the same.');
  const [id] = /SL-\w{6}/.exec(
    sl('laptop', 'issue', 'create', 'Add a login form', '--spec', '001-login', '--labels', 'draft'),
  );
  sl('laptop', 'sync');
  sl('agent', 'sync');

  say('Both clones now edit that issue, and they disagree about its priority.');
  sl('laptop', 'issue', 'update', id, '-p', '0', '--remove-label', 'draft', '--append-notes', 'Needs a design.');
  sl('agent', 'issue', 'update', id, '-p', '1', '--add-label', 'web', '--append-notes', 'The API is ready.');
  for (const clone of ['laptop', 'agent', 'laptop']) sl(clone, 'sync');

  say('The labels and the notes merged. The newer priority stands, and the other is kept.');
  sl('laptop', 'issue', 'show', id);
  sl('laptop', 'conflicts', 'list');
  const [first, second] = ['laptop', 'agent'].map((clone) =>
    readFileSync(join(root, clone, 'specledger/001-login/issues.jsonl')),
  );
  if (!first.equals(second)) throw new Error('the clones differ');
  say('Both clones hold the same bytes.');
}
