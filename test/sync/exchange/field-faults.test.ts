// What has gone wrong for the users of similar tools. Those that concern hooks are in test/hooks, and the races in races.test.ts.
import { renameSync } from 'node:fs';
import { expect, test } from 'vitest';
import { BRANCH, FILE, id, idsOf, issue, issues, time, toJsonl } from '../../support/records.js';
import { Sandbox, solo, syncAll, team } from '../../support/sandbox.js';
import { scenario } from '../../support/scenario.js';
import { serveOverHttp } from '../../support/serve.js';

test('a stale clone publishes nothing, and idle syncs make no commit', () => {
  const { sandbox, a, b } = team();
  a.sl(`issue close ${id(1)}`);
  a.sync();
  const tip = sandbox.tip();
  expect(syncAll(b, a, b).map(({ pushed }) => pushed)).toEqual([false, false, false]);
  expect([sandbox.tip(), b.record(1).status]).toEqual([tip, 'closed']);
});

const aheadOfGit = scenario(() => {
  const { sandbox, a } = team(1, [], { [FILE]: toJsonl(issues(2)) });
  a.git('branch old');
  a.sl(`issue close ${id(1)}`);
  a.append(issue(3));
  a.sync();
  return { sandbox, a };
});

test.each(['checkout -qf old', 'stash -q', 'reset -q --hard'])(
  'git rewinding a tracked export (%s) is no edit',
  (rewind) => {
    const { sandbox, a } = aheadOfGit();
    a.git(rewind);
    expect(a.sync().conflicts).toEqual([]);
    expect(sandbox.published()).toMatchObject([{ status: 'closed' }, {}, { id: id(3) }]);
  },
);

test('the code branch is irrelevant: never pushed, or detached', () => {
  const { sandbox, a } = team(1);
  for (const [number, checkout] of ['checkout -qb new', 'checkout -q --detach'].entries()) {
    a.git(checkout);
    a.edit(1, { priority: number });
    a.sync();
    expect(sandbox.published()[0].priority).toBe(number);
  }
});

test('a deleted issue does not return from a clone that was long offline', () => {
  const { a, b } = team();
  a.sl(`issue delete ${id(1)}`);
  b.edit(2, { priority: 0 });
  syncAll(a, b, a);
  expect(idsOf(a.records())).toEqual([id(2), id(3)]);
});

test('a confirmed deletion stops no later sync', () => {
  const { a, b } = team(2, issues(10));
  a.save(issues(1));
  a.sync('--allow-mass-delete');
  b.append(issue(11));
  syncAll(b, a, b);
  expect(idsOf(a.records())).toEqual([id(1), id(11)]);
});

test('an unknown field, a removed label and edits to different lines all hold', () => {
  const { a, b } = team(2, [issue(1, { shelf: { row: 4 }, labels: ['x'], description: 'one\ntwo' })]);
  a.sl(['issue', 'update', id(1), '--remove-label', 'x', '-d', 'ONE\ntwo']);
  b.sl(['issue', 'update', id(1), '--add-label', 'y', '-d', 'one\nTWO']);
  syncAll(a, b, a);
  expect(a.record(1)).toMatchObject({ shelf: { row: 4 }, labels: ['y'], description: 'ONE\nTWO' });
});

test('duplicate ids from merge=union are folded, and the older is stored', () => {
  const { a } = team(1);
  a.append(issue(1, { title: 'Newer', updated_at: time(9) }));
  expect(a.sync().conflicts).toMatchObject([{ kind: 'duplicate', ours: { title: 'Task 1' } }]);
  expect(a.records().map(({ title }) => title)).toEqual(['Newer', 'Task 2', 'Task 3']);
});

test('one id on two issues, in different specs, keeps both', () => {
  const { a, b } = team();
  a.append(issue(7));
  b.save([issue(7, { title: 'Other', created_at: time(5), spec_context: '002-b' })], 'specledger/002-b/issues.jsonl');
  b.sl(`issue link ${id(7)} blocks ${id(1)}`);
  const [, { renamed }] = syncAll(a, b, a);
  expect([a.record(7).title, a.record(1).blocked_by]).toEqual(['Task 7', [renamed[0].to]]);
  expect(a.json(`issue show ${renamed[0].to}`)).toMatchObject({ title: 'Other', renamed_from: id(7) });
});

test('a lost worktree and a moved repository lose no unpublished issue', () => {
  const { sandbox, a } = team(1);
  a.sl('issue create Unpublished --spec 001-demo');
  for (const folder of ['.git/specledger/worktree', 'specledger']) a.remove(folder);
  renameSync(a.dir, sandbox.home.path('new place'));
  const moved = sandbox.home.at('new place');
  moved.sync();
  expect(sandbox.published()[3].title).toBe('Unpublished');
  expect(moved.git('worktree list')).toContain('new place/.git/specledger/worktree');
});

test("a sync leaves git's settings, the index, its flags and the user's files as they were", () => {
  const { a } = team(1, [], { [FILE]: toJsonl(issues(2)) });
  a.write('staged.txt', 'x');
  a.git('add staged.txt');
  const state = () => [
    a.read('.git/config'),
    a.git('ls-files -svt'),
    a.git('rev-parse HEAD'),
    a.read('code.txt'),
    a.has('.gitignore'),
  ];
  const before = state();
  a.edit(1, { priority: 0 });
  a.sync();
  expect(state()).toEqual(before);
});

test('linked worktrees of a bare clone share one ledger', () => {
  const { sandbox } = team(1);
  const bare = sandbox.clone('bare.git', '--bare');
  for (const name of ['one', 'two']) bare.git(`worktree add -q -b ${name} ../${name} main`);
  const [one, two] = [sandbox.home.at('one'), sandbox.home.at('two')];
  one.sl(`issue update ${id(1)} -p 0`);
  two.sync();
  expect([
    two.record(1).priority,
    sandbox.published()[0].priority,
    bare.json('issue list').length,
    bare.has('specledger/001-demo'),
  ]).toEqual([0, 0, 3, false]);
});

test('a submodule has a ledger of its own', () => {
  const { sandbox } = team(1);
  const outer = sandbox.repository();
  outer.git(['-c', 'protocol.file.allow=always', 'submodule', 'add', '-q', sandbox.remote.dir, 'inner']);
  outer.at('inner').sl(`issue update ${id(1)} -p 0`);
  outer.at('inner').sync();
  expect([sandbox.published()[0].priority, outer.json('issue list')]).toEqual([0, []]);
});

test('a code branch is refused as the sync branch', () => {
  const { sandbox, a } = team(1);
  a.git('push -q origin main:develop');
  a.git('branch work');
  for (const name of ['main', 'master', 'develop', 'work', '--upload-pack=x'])
    a.sl('sync', { exit: 1, env: { SL_SYNC_BRANCH: name } });
  expect(a.error('config set sync.branch work').code).toBe('NOT_A_LEDGER');
  expect([a.git('rev-parse work'), sandbox.remote.git('rev-parse develop')]).toEqual([
    a.git('rev-parse main'),
    a.git('rev-parse main'),
  ]);
});

test('the only remote need not be origin, and there need be none', () => {
  const { sandbox } = team(1);
  expect(sandbox.clone('up', '--origin up').sync()).toMatchObject({ remote: 'up', state: 'synced' });
  expect(solo().sl('sync').stdout).toContain('no remote');
});

const withTwoCommits = scenario(() => {
  const { sandbox, a } = team(1);
  sandbox.remote.git('config uploadpack.allowFilter true');
  a.sl(`issue update ${id(1)} -p 0`);
  a.sync();
  return { sandbox, a };
});

test.each(['--single-branch', '--depth 1', '--depth 1 --no-single-branch', '--filter=blob:none'])(
  'a narrow clone (%s) syncs with no false alarm',
  (flags) => {
    const { sandbox, a } = withTwoCommits();
    const narrow = sandbox.clone('narrow', flags);
    narrow.sl('issue list');
    narrow.sync();
    for (const priority of [1, 3]) a.sl(`issue update ${id(1)} -p ${priority}`);
    a.sync();
    narrow.git(
      `fetch -q ${flags.includes('depth') ? '--depth 1' : ''} origin +${BRANCH}:refs/remotes/origin/${BRANCH}`,
    );
    narrow.edit(2, { priority: 0 });
    expect(narrow.sync()).toMatchObject({ rewritten: false, pushed: true, conflicts: [] });
    expect(narrow.commits()).toBe(5);
  },
);

test('two first commits merge by content', () => {
  const sandbox = new Sandbox().host();
  const [a, b] = [sandbox.clone('a'), sandbox.clone('b')];
  a.save([issue(1), issue(3, { assignee: 'a' })]);
  b.save([issue(2), issue(3, { notes: 'b' })]);
  for (const clone of [a, b]) clone.sl('init --no-hooks');
  syncAll(a, b, a);
  expect(a.records()).toMatchObject([{ id: id(1) }, { assignee: 'a', notes: 'b' }, { id: id(2) }]);
  expect(b.read()).toBe(a.read());
});

test('doctor --fix never pushes', () => {
  const { sandbox, a } = team(1);
  const tip = sandbox.tip();
  a.sl(`issue update ${id(1)} -p 0`);
  a.write(FILE, `${a.read()}{broken\n`);
  a.sl('doctor --fix', { env: { SL_SYNC_MODE: 'realtime' } });
  expect([sandbox.tip(), a.records().length]).toEqual([tip, 3]);
});

test("a server's refusal is passed on after a second try, with what to do", () => {
  const { sandbox, a } = team(1);
  sandbox.remote.script('hooks/pre-receive', 'echo try >> tries; echo only bot/ branches >&2; exit 1');
  a.edit(1, { priority: 0 });
  expect(a.error('sync', 5)).toMatchObject({
    code: 'PUSH_REFUSED',
    message: expect.stringContaining('only bot/ branches'),
    hint: expect.stringContaining('sl config set sync.branch'),
  });
  expect(sandbox.remote.read('tries')).toBe('try\ntry\n');
});

test('commit.gpgsign with no signer is no obstacle', () => {
  const { a } = team(1);
  a.write('.git/config', `${a.read('.git/config')}[commit]\ngpgsign = true\n[gpg]\nprogram = false\n`);
  a.edit(1, { priority: 0 });
  expect(a.sync().pushed).toBe(true);
});

test('an HTTP remote works with a credential helper, and never prompts without one', async () => {
  const { sandbox, a } = team(1);
  a.git(`remote set-url origin ${await serveOverHttp(sandbox)}`);
  a.edit(1, { priority: 0 });
  expect(a.error('sync', 5).code).toBe('REMOTE_UNREACHABLE');
  a.git(['config', 'credential.helper', '!f() { echo username=tester; echo password=sesame; }; f']);
  a.sync();
  expect(sandbox.published()[0].priority).toBe(0);
});
