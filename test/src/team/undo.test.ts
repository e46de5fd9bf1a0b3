import { expect, test } from 'vitest';
import { listen } from '../../support/library.js';
import { id, idsOf, issue, issues } from '../../support/records.js';
import { solo, syncAll, team } from '../../support/sandbox.js';

const priorities = (place) => place.records().map(({ priority }) => priority);

test('each undo goes one write further back, and stops before what was only taken in', () => {
  const place = solo();
  const { id: made } = place.json('create New --spec 001-demo');
  place.sl(`update ${made} -p 0`);
  place.type(1, { priority: 4 });
  expect(place.sl('undo').stdout).toContain(`Undid: Update ${made}: priority`);
  expect(place.json('undo').changes).toMatchObject([{ id: made, change: 'deleted' }]);
  expect([place.error('undo').code, priorities(place)]).toEqual(['NOT_FOUND', [4, 2, 2]]);
  expect(place.json(`restore ${made}`)).toMatchObject([{ title: 'New' }]);
  expect(JSON.stringify(place.json('log'))).not.toContain('Write:');
});

test("an undo finds its write after a replay, and keeps a teammate's later edit", () => {
  const { a, b } = team();
  b.sl(`update ${id(2)} -p 1`);
  a.sl(`update ${id(1)} -p 0 --title Mine`);
  syncAll(b, a, b);
  b.sl(`update ${id(1)} --title Theirs`);
  syncAll(b, a);
  expect(a.json('undo').conflicts).toMatchObject([{ field: 'title' }]);
  expect([a.record(1).title, priorities(a), a.error('undo').code]).toEqual(['Theirs', [2, 1, 2], 'NOT_FOUND']);
});

test('a write that later edits replaced is said to be so, and the next undo goes on', () => {
  const place = solo();
  for (const line of [`${id(2)} -p 0`, `${id(1)} -p 0`, `${id(1)} -p 1 --actor kim`]) place.sl(`update ${line}`);
  expect([place.json('undo').superseded, priorities(place)]).toEqual([true, [1, 0, 2]]);
  expect([place.json('undo').superseded, priorities(place)]).toEqual([false, [1, 2, 2]]);
});

test('worktrees that share a name, and names that share a checkout, each undo their own', () => {
  const { a } = team(1);
  a.git('worktree add -q ../other -b other');
  a.sl(`update ${id(1)} -p 0`);
  a.at('../other').sl(`update ${id(2)} -p 0`);
  a.sl(['update', id(3), '-p', '0', '--actor', 'Kim Lee']);
  a.sl('undo');
  expect(priorities(a)).toEqual([2, 0, 0]);
  a.sl(['undo', '--actor', 'kim lee']);
  expect(priorities(a)).toEqual([2, 0, 2]);
});

test('the undo of a release or a claim is published', () => {
  const { sandbox, a } = team(1);
  for (const command of ['claim', 'release']) a.sl(`${command} ${id(1)}`);
  const afterUndo = () => (a.sl('undo'), [sandbox.published()[0].status, sandbox.published()[0].assignee]);
  expect([afterUndo(), afterUndo()]).toEqual([
    ['in_progress', 'tester'],
    ['open', undefined],
  ]);
  expect(a.error('undo').code).toBe('NOT_FOUND');
});

test('neither undo takes an issue from a teammate who has claimed it since, unseen', () => {
  const { sandbox, a, b } = team();
  for (const command of ['claim', 'release']) a.sl(`${command} ${id(1)}`);
  b.sl(`claim ${id(1)} --actor lee`);
  for (const { stderr } of [a.sl('undo'), a.sl('undo')]) expect(stderr).toContain('changed hands');
  expect(sandbox.published()[0]).toMatchObject({ status: 'in_progress', assignee: 'lee' });
});

test('offline, a claim stays to be undone later', () => {
  const { a } = team(1);
  a.sl(`claim ${id(1)}`);
  const url = a.git('remote get-url origin');
  a.git(`remote set-url origin ${url}-gone`);
  expect(a.sl('undo', { exit: 'any' }).stderr).toContain('Nothing was undone');
  a.git(`remote set-url origin ${url}`);
  expect(a.json('undo').changes).toMatchObject([{ id: id(1) }]);
});

test('a data branch has its own writes, among them a claim that went to main; a merge is one write', () => {
  const { sandbox, a } = team(1);
  a.sl(`update ${id(1)} -p 0`);
  for (const line of ['branch create plan', 'branch switch plan', `update ${id(2)} -p 0`, `claim ${id(3)}`]) a.sl(line);
  a.sl('undo');
  expect([sandbox.published()[2].status, priorities(a)]).toEqual(['open', [0, 0, 2]]);
  a.sl('undo');
  expect([a.error('undo').message, priorities(a)]).toEqual([expect.stringContaining('plan'), [0, 2, 2]]);
  for (const line of [`update ${id(3)} -p 1`, 'branch switch main', 'branch merge plan', 'undo']) a.sl(line);
  expect(priorities(a)).toEqual([0, 2, 2]);
});

test('folded writes are undone one by one until a sync ends their commit', () => {
  const { a } = team(1);
  a.sl('config set auto-commit off');
  for (const number of [1, 2, 3]) a.sl(`update ${id(number)} -p 0`);
  a.sl('undo');
  a.sl('undo');
  expect(priorities(a)).toEqual([0, 2, 2]);
  a.sync();
  expect([a.error('undo').message, priorities(a)]).toEqual([expect.stringContaining('folded'), [0, 2, 2]]);
});

test('a squashed write is refused each time, unless it was the only one', () => {
  const { a } = team(1);
  for (const line of [`update ${id(1)} -p 0`, 'sync --squash', 'undo', `update ${id(1)} -p 1`, 'sync']) a.sl(line);
  for (const line of [`update ${id(2)} -p 0`, `update ${id(3)} -p 0`, 'sync --squash']) a.sl(line);
  expect([a.error('undo').code, a.error('undo').code, priorities(a)]).toEqual([
    'RULE_BROKEN',
    'RULE_BROKEN',
    [1, 0, 0],
  ]);
});

test("a tag and a conflict's resolution are writes too", () => {
  const place = solo();
  for (const title of ['First', 'Second']) place.sl(`update ${id(1)} --title ${title}`);
  const [conflict] = place.json('revert HEAD~1').conflicts;
  for (const line of [`conflicts resolve ${conflict.id} --ours`, 'tag v1', 'undo', 'undo']) place.sl(line);
  expect([place.json('tag'), place.record(1).title, idsOf(place.json('conflicts list'))]).toEqual([
    [],
    'Second',
    [conflict.id],
  ]);
});

test('the undo of a published import warns of the guard, which still stops the sync', async () => {
  const { a } = team(1, issues(1));
  a.write('plan.csv', `Title\n${['Keel', 'Hull', 'Mast', 'Sail', 'Deck', 'Helm'].join('\n')}\n`);
  for (const line of ['import plan.csv --spec 002-ship', 'sync']) a.sl(line);
  const { ledger, heard } = await listen(a, 'tester');
  expect((await ledger.history.undo()).changes).toHaveLength(6);
  expect([heard(), a.error('sync', 4).code]).toEqual([expect.stringContaining('--allow-mass-delete'), 'MASS_DELETION']);
});

test.each(['undo', 'revert HEAD~1', `restore ${id(2)} --from HEAD~2`])(
  '`sl %s` of a closing reopens the phase that a teammate has finished since',
  (line) => {
    const place = solo([issue(1, { closes_with_children: true }), ...[2, 3].map((n) => issue(n, { parentId: id(1) }))]);
    for (const closing of [id(2), `${id(3)} --actor kim`]) place.sl(`close ${closing}`);
    place.sl(line);
    expect(place.records().map(({ status }) => status)).toEqual(['open', 'open', 'closed']);
  },
);
