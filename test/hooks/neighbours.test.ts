import { chmodSync, readdirSync, readlinkSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { PROGRAM, team } from '../support/sandbox.js';

const BY_NAME = `#!/usr/bin/env node
const fs = require('fs');
const name = require('path').basename(process.argv[1]);
const beside = fs.readFileSync(__dirname + '/rules.txt', 'utf8');
const input = name === 'pre-push' ? fs.readFileSync(0, 'utf8').split(' ')[0] : '';
fs.appendFileSync(__dirname + '/../../seen', [name, process.argv[2], beside, input].join() + '\\n');
process.exit(name === 'pre-push' ? 1 : 0);
`;

test('an earlier hook in any language keeps its name, its neighbours and the links to it', () => {
  const { a } = team(1);
  a.write('.git/hooks/pre-push', BY_NAME, 0o755);
  for (const name of ['pre-commit', 'post-checkout']) symlinkSync('pre-push', a.path(`.git/hooks/${name}`));
  const before = readdirSync(a.path('.git/hooks'));
  a.sl('hooks install');
  a.write('.git/hooks/rules.txt', 'rules');
  a.git('push -q origin main:work', { exit: 1 });
  a.git('commit -q --allow-empty -m work');
  a.git('checkout -qb other');
  expect(a.read('seen')).toMatch(
    /^pre-push,origin,rules,refs\/heads\/main\npre-commit,,rules,\npost-checkout,\w+,rules,\n$/,
  );
  expect(a.json('hooks status').hooks.map(({ state }) => state)).toEqual(Array(4).fill('installed'));
  a.sl('hooks uninstall');
  a.remove('.git/hooks/rules.txt');
  expect([readdirSync(a.path('.git/hooks')), a.has('.git/hooks.before-sl')]).toEqual([before, false]);
  expect([a.read('.git/hooks/pre-push'), readlinkSync(a.path('.git/hooks/post-checkout'))]).toEqual([
    BY_NAME,
    'pre-push',
  ]);
});

test('a hook that is a link to a dispatcher beside it still finds its parts', () => {
  const { a } = team(1);
  a.script('.git/hooks/dispatch', 'for part in $(find "$0.d" -type f); do "$part" || exit; done');
  a.script('.git/hooks/pre-push.d/veto', 'echo vetoed >&2; exit 1');
  symlinkSync('dispatch', a.path('.git/hooks/pre-push'));
  a.sl('hooks install');
  expect(a.run('git', 'push -q origin main:work', { exit: 1 }).stderr).toContain('vetoed');
  expect(a.json('hooks status').hooks[0]).toMatchObject({ state: 'installed', chained: true });
  a.sl('hooks uninstall');
  expect([readlinkSync(a.path('.git/hooks/pre-push')), a.has('.git/hooks.before-sl')]).toEqual(['dispatch', false]);
});

test('hooks in the layout of version 0.1.0 still block when strict, and can be upgraded or removed', () => {
  const { sandbox, a } = team(1);
  const earlier = '#!/bin/sh\nexit 9\n';
  const writeOldLayout = () => {
    const call = `'${process.execPath}' '${PROGRAM}' hooks run pre-push -- "$@"`;
    a.script('.git/hooks/pre-push', `# Installed by specledger-sync.\n${call}`);
    a.write('.git/hooks/pre-push.before-sl', earlier, 0o755);
  };
  writeOldLayout();
  a.edit(1, { priority: 0 });
  sandbox.remote.script('hooks/pre-receive', '! grep -q specledger');
  a.git('push -q origin main:one');
  a.git('push -q origin main:two', { exit: 1, env: { SL_HOOKS_STRICT: 'true' } });
  a.sl('hooks uninstall');
  expect(a.read('.git/hooks/pre-push')).toBe(earlier);
  writeOldLayout();
  a.sl('hooks install');
  a.git('push -q origin main:two', { exit: 1 });
  a.sl('hooks uninstall');
  expect([a.read('.git/hooks/pre-push'), a.has('.git/hooks/pre-push.before-sl')]).toEqual([earlier, false]);
});

test("Git LFS's hooks run once the repository uses it, and its failure stops the push", () => {
  const { sandbox, a } = team(1);
  sandbox.home.script('bin/git-lfs', 'echo "$1 $2" $(cat) >> "$HOME/lfs"; exit ${LFS_EXIT:-0}');
  const env = { PATH: `${sandbox.home.path('bin')}:${process.env.PATH}` };
  a.sl('init');
  a.git('push -q origin main:one', { env });
  expect(sandbox.home.has('lfs')).toBe(false);
  a.write('art/.gitattributes', '*.psd filter=lfs\n');
  a.git('add art');
  a.git('commit -qm art');
  a.git('push -q origin main:two', { env });
  a.git('checkout -qb other', { env });
  expect(sandbox.home.read('lfs')).toMatch(/^pre-push origin refs\/heads\/main .*\npost-checkout \w+\n$/);
  a.git('push -q origin main:three', { exit: 1, env: { ...env, LFS_EXIT: '2' } });
});

test.each([
  ['husky', '.husky/_', '.husky/pre-push', 'npx husky'],
  ['lefthook', '.git/hooks', 'lefthook.yml', 'lefthook install'],
])('a call in the files of %s counts as installed only once git runs it', (manager, folder, file, cure) => {
  const { a } = team(1);
  a.git(`config core.hooksPath ${folder}`);
  a.write(file, 'specledger-sync hooks run pre-push\n');
  const status = () => a.json('hooks status').hooks[0];
  expect(status()).toMatchObject({ state: 'manual', instructions: expect.stringContaining(cure) });
  a.script(`${folder}/pre-push`, `${manager} run pre-push`);
  expect(status().state).toBe('installed');
  chmodSync(a.path(`${folder}/pre-push`), 0o644);
  expect(status().state).toBe('manual');
});
