import { cpSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { BRANCH, FILE, id, issue, issues, toJsonl } from '../support/records.js';
import { PROGRAM, team } from '../support/sandbox.js';
import { serveOverHttp } from '../support/serve.js';

const push = (place, options?) =>
  place.run('git', `push -q origin HEAD:refs/heads/work-${++place.sandbox.clock}`, options);

test('from a linked worktree, a push publishes and a rebase pulls; a new worktree gets its exports', () => {
  const { sandbox, a, b } = team();
  a.sl('init');
  a.git('worktree add -q -b linked ../linked');
  const linked = sandbox.home.at('linked');
  linked.edit(1, { priority: 0 });
  expect(push(linked).text).toContain(id(1));
  expect(push(linked).text).toBe('');
  b.edit(2, { priority: 0 });
  b.sync();
  for (const place of [a, linked]) {
    place.write(`file-${++sandbox.clock}`, '');
    place.git('add -A');
    place.git('commit -qm work');
  }
  linked.edit(3, { priority: 0 });
  linked.git('rebase -q main');
  expect(linked.records().map(({ priority }) => priority)).toEqual([0, 0, 0]);
  expect([sandbox.published().map(({ priority }) => priority), linked.git('status --porcelain')]).toEqual([
    [0, 0, 2],
    '',
  ]);
});

test('post-merge pulls, and no hook writes a tracked file', () => {
  const { a, b } = team(2, [], { [FILE]: toJsonl(issues(1)) });
  a.sl('hooks install');
  b.sl(`issue update ${id(1)} -p 0`);
  b.sync();
  b.git('commit -q --allow-empty -m work');
  b.git('push -q origin HEAD:work');
  a.git('pull -q --ff-only origin work');
  a.git('checkout -qb other');
  expect([a.json(`issue show ${id(1)}`).priority, a.git('status --porcelain')]).toEqual([0, '']);
});

test('an existing hook keeps its name, arguments, input and veto, and comes back as it was', () => {
  const { sandbox, a } = team(1);
  a.write('.git/hooks/pre-push', '#!/bin/sh\n{ basename "$0"; echo "$1"; cat; } > "$HOME/seen"; exit 7\n', 0o750);
  const state = () => [
    a.read('.git/hooks/pre-push'),
    statSync(a.path('.git/hooks/pre-push')).mode,
    a.read('.git/config'),
    a.has('.git/hooks/post-merge'),
  ];
  const before = state();
  for (let round = 0; round < 2; round++) a.sl('hooks install');
  push(a, { exit: 1 });
  expect(sandbox.home.read('seen')).toMatch(/^pre-push\norigin\nHEAD \w+ refs\/heads\/work-\d+ 0+\n$/);
  a.sl('hooks uninstall');
  expect(state()).toEqual(before);
});

test("sync's own git runs no hooks", () => {
  const { sandbox, a } = team(1);
  for (const hook of ['pre-push', 'reference-transaction', 'post-checkout', 'pre-commit'])
    a.script(`.git/hooks/${hook}`, 'touch "$HOME/ran"; exit 1');
  a.edit(1, { priority: 0 });
  expect([a.sync().pushed, sandbox.home.has('ran')]).toEqual([true, false]);
});

test('a remote that stalls gets one warning and the push goes on, unless hooks are strict', async () => {
  const { sandbox, a } = team(1);
  a.sl('hooks install');
  a.git(`remote add slow ${await serveOverHttp(sandbox)}`);
  sandbox.home.write('mode', 'stall');
  const env = { SL_SYNC_REMOTE: 'slow', SL_SYNC_TIMEOUT: '1' };
  // Git pushes the code by the push URL, which answers.
  a.git(`remote set-url --push slow file://${sandbox.remote.dir}`);
  expect(push(a, { env }).stderr).toMatch(/^warning: Issues were not synced\. .*sl sync.*\n$/);
  push(a, { exit: 1, env: { ...env, SL_HOOKS_STRICT: 'true' } });
});

test('hooks call the program that installed them, and let git go on when it is gone', () => {
  const { sandbox, a } = team(1);
  const copy = sandbox.home.at("it's here");
  cpSync(dirname(PROGRAM), copy.dir, { recursive: true });
  a.run(process.execPath, [copy.path('sl.cjs'), 'hooks', 'install']);
  a.edit(1, { priority: 0 });
  push(a);
  expect(sandbox.published()[0].priority).toBe(0);
  copy.remove('');
  expect(push(a).stderr).toMatch(/^specledger-sync is gone.*\n$/);
  expect(a.json('doctor --fix').findings).toContainEqual(expect.objectContaining({ check: 'hooks', level: 'fixed' }));
});

test('a hand-made push of the sync branch is blocked if it would rewrite, delete or mass-delete', () => {
  const { sandbox, a } = team(1, issues(10));
  a.sl('hooks install');
  a.sl(`issue update ${id(1)} -p 0`);
  a.git(`push -q origin ${BRANCH}`);
  const tip = sandbox.tip();
  a.sl(['issue', 'delete', ...issues(8).map((record) => record.id)]);
  for (const refspec of [`+${BRANCH}~2:${BRANCH}`, `:${BRANCH}`, BRANCH])
    expect(a.run('git', `push -q origin ${refspec}`, { exit: 1 }).stderr).toContain('sl sync');
  expect(sandbox.tip()).toBe(tip);
});

test('core.hooksPath is followed, and an untracked folder in the checkout stays out of git status', () => {
  const { sandbox, a } = team(1);
  a.git('config core.hooksPath my-hooks');
  a.sl('hooks install');
  a.edit(1, { priority: 0 });
  push(a);
  expect([a.has('my-hooks/pre-push'), a.git('status --porcelain'), sandbox.published()[0].priority]).toEqual([
    true,
    '',
    0,
  ]);
});

test.each([
  ['husky', '.husky/_', '.husky/_/pre-push', '', 'Add to .husky/pre-push'],
  ['tracked', 'githooks', 'githooks/pre-push', '', 'Add to githooks/pre-push'],
  ['lefthook', '.git/hooks', '.git/hooks/pre-push', 'lefthook run pre-push', 'use_stdin: true'],
  ['pre-commit', '.git/hooks', '.git/hooks/pre-push', '# File generated by pre-commit', 'stages: [pre-push]'],
])(
  'a hook that is managed by %s is not edited, and the line to add is printed',
  (manager, folder, file, body, instruction) => {
    const { a } = team(1);
    a.git(`config core.hooksPath ${folder}`);
    a.script(file, body);
    a.git('add -A');
    const before = [a.read(file), a.git('status --porcelain')];
    expect(a.sl('hooks install').stdout).toContain(instruction);
    expect([a.read(file), a.git('status --porcelain'), a.json('hooks status').manager]).toEqual([...before, manager]);
  },
);

test('the merge driver lets git merge tracked exports, also when the Node that installed it is gone', () => {
  const { a } = team(1, [], { [FILE]: toJsonl(issues(1)) });
  a.sl('hooks install');
  a.write('.git/config', a.read('.git/config').replaceAll(process.execPath, '/gone/node'));
  a.git('branch other');
  a.save([issue(1, { priority: 0 }), issue(2)]);
  a.git('commit -qam ours');
  a.git('checkout -q other');
  a.save([issue(1, { assignee: 'x' }), issue(3)]);
  a.git('commit -qam theirs');
  a.git('merge -q --no-edit main');
  expect(a.records()).toMatchObject([{ priority: 0, assignee: 'x' }, { id: id(2) }, { id: id(3) }]);
});
