import { expect, test } from 'vitest';
import { fitsCommandLine } from '../../../sync/git/invocation.js';
import { gitPath } from '../../../sync/git/repository.js';
import { BRANCH, id } from '../../support/records.js';
import { PROGRAM, solo, team } from '../../support/sandbox.js';

test('settings that come through the environment reach every git, and cause no warning', (context) => {
  const { a } = team(1);
  const env = {
    GIT_TEST_ASSUME_DIFFERENT_OWNER: '1',
    GIT_CONFIG_COUNT: '2',
    GIT_CONFIG_KEY_0: 'safe.directory',
    GIT_CONFIG_VALUE_0: '*',
    GIT_CONFIG_KEY_1: 'credential.helper',
    GIT_CONFIG_VALUE_1: 'cache',
    GIT_CONFIG_PARAMETERS: "'core.pager=less'",
    GIT_SSH_COMMAND: 'ssh -v',
    EDITOR: 'vi',
  };
  // Git reads these variables from 2.31 on.
  if (a.git('config credential.helper', { env, exit: 'any' }) !== 'cache') context.skip();
  expect(a.sl('log', { env })).toMatchObject({ stdout: expect.stringContaining('tester'), stderr: '' });
  expect(a.json('doctor --offline', { env }).ok).toBe(true);
});

test('a bare clone works under safe.bareRepository=explicit, unless it lies in a checkout', () => {
  const { sandbox } = team(1);
  const [bare, embedded] = [sandbox.clone('bare.git', '--bare'), sandbox.clone('clone0/inner.git', '--bare')];
  sandbox.home.git('config --global safe.bareRepository explicit');
  bare.sl(`issue update ${id(1)} -p 0`);
  expect([bare.sync().pushed, bare.sl('log').stdout]).toEqual([true, expect.stringContaining(id(1))]);
  const isRefusedByGit = embedded.run('git', 'rev-parse', { exit: 'any' }).exitCode !== 0;
  expect(embedded.sl('log', { exit: 'any' }).exitCode !== 0).toBe(isRefusedByGit);
});

test("hooks that are defined in git's config do not run", (context) => {
  const { sandbox, a } = team(1);
  a.git(['config', 'hook.spy.command', `echo ran >> ${sandbox.home.path('ran')} #`]);
  for (const event of ['reference-transaction', 'post-index-change', 'post-checkout', 'pre-push'])
    a.git(`config --add hook.spy.event ${event}`);
  a.git(`checkout -qf ${BRANCH}`);
  if (!sandbox.home.has('ran')) context.skip();
  sandbox.home.remove('ran');
  a.sl(`issue update ${id(1)} -p 0`);
  expect([a.sync().pushed, sandbox.home.has('ran')]).toEqual([true, false]);
});

test("with no identity in git's config, its variables name the author and the committer", () => {
  const place = solo();
  place.sandbox.home.remove('.gitconfig');
  const env = { GIT_AUTHOR_NAME: 'Ann', GIT_COMMITTER_NAME: 'Bot', GIT_COMMITTER_EMAIL: 'bot@example.com' };
  place.sl(`issue update ${id(1)} -p 0`, { env });
  expect(place.git(`log -1 --format=%an,%ae,%cn,%ce ${BRANCH}`)).toBe('Ann,bot@example.com,Bot,bot@example.com');
});

test('a rename that is refused once, as Windows does for an open file, is tried again', () => {
  const place = solo();
  place.write(
    '../refuse.cjs',
    `const fs = require('node:fs');
    const [rename, seen] = [fs.renameSync, new Set()];
    fs.renameSync = (from, to) => {
      if (seen.delete(to) || !from.endsWith('.sl-tmp')) return rename(from, to);
      seen.add(to);
      throw Object.assign(new Error('EPERM'), { code: 'EPERM', syscall: 'rename' });
    };`,
  );
  const args = ['--require', '../refuse.cjs', PROGRAM, 'issue', 'update', id(1), '-p', '0'];
  expect([place.run(process.execPath, args).stderr.includes('EPERM'), place.record(1).priority]).toEqual([false, 0]);
});

test("Windows' paths get git's slashes, and its command line is limited by length", () => {
  expect([gitPath('C:\\code\\.git', '\\'), gitPath('/odd\\name/.git', '/')]).toEqual([
    'C:/code/.git',
    '/odd\\name/.git',
  ]);
  const paths = (length) => Array.from({ length: 500 }, () => 'x'.repeat(length));
  expect([fitsCommandLine(paths(30)), fitsCommandLine(paths(70))]).toEqual([true, false]);
});
