import { expect, test } from 'vitest';
import { BRANCH, id, idsOf, issue, issues, time } from '../../support/records.js';
import { solo, syncAll, team } from '../../support/sandbox.js';
import { scenario } from '../../support/scenario.js';

const extras = (records) =>
  idsOf(records)
    .map((text) => Number(text.slice(3)))
    .filter((number) => number > 3)
    .toSorted((x, y) => x - y);

/** The remote lost 4 and gained 6; the clone has not published 5. */
const rewound = scenario(() => {
  const world = team(1);
  const { sandbox, a } = world;
  const before = sandbox.tip();
  a.append(issue(4));
  a.sync();
  sandbox.remote.git(`update-ref refs/heads/${BRANCH} ${before}`);
  sandbox.tamper((raw) => raw.append(issue(6)));
  a.append(issue(5));
  a.git('fetch -q');
  return world;
});

test('a rewrite that lost records stops the sync, and recover explains it in records', () => {
  const { sandbox, a } = rewound();
  const tip = sandbox.tip();
  expect(a.error('sync', 4)).toMatchObject({ code: 'REMOTE_REWRITTEN', records: [{ id: id(4) }] });
  const plan = a.json('recover');
  expect(plan).toMatchObject({ state: 'rewritten', lost_on_remote: [{ id: id(4) }], unpublished: [{ id: id(5) }] });
  expect(plan.ways_out.map(({ drops }) => extras(drops))).toEqual([[], [4], [4, 5], [6]]);
  expect([a.error('recover --force-push').code, sandbox.tip(), extras(a.records())]).toEqual([
    'CONFIRMATION_NEEDED',
    tip,
    [4, 5],
  ]);
});

test.each([
  ['--merge', [4, 5, 6]],
  ['--accept-rewrite', [5, 6]],
  ['--reset-to-remote', [6]],
  ['--force-push', [4, 5]],
])('recover %s ends with %j, and --undo goes back', (mode, expected) => {
  const { sandbox, a } = rewound();
  const tip = sandbox.tip();
  a.sl(`recover ${mode} --yes`);
  expect([extras(a.records()), extras(sandbox.published()), a.sync().pushed]).toEqual([expected, expected, false]);
  a.sl('recover --undo');
  expect(extras(a.records())).toEqual([4, 5]);
  expect(sandbox.tip() === tip).toBe(mode === '--force-push' || mode === '--reset-to-remote');
});

/** The remote has 4, and the clone has 5. */
const diverged = scenario(() => {
  const { sandbox, a, b } = team();
  a.append(issue(4));
  a.sync();
  b.append(issue(5));
  return { sandbox, b };
});

test.each([
  ['--merge', [4, 5]],
  ['--reset-to-remote', [4]],
  ['--force-push', [5]],
])('recover %s also serves a branch that has only diverged', (mode, expected) => {
  const { sandbox, b } = diverged();
  expect(b.onTerminal(`recover ${mode}`, 'y\n').exitCode).toBe(0);
  expect([extras(b.records()), extras(sandbox.published())]).toEqual([expected, expected]);
});

test('a squash that keeps every record goes on by itself, with deletions and unpublished edits intact', () => {
  const { sandbox, a, b } = team();
  a.sl(`issue delete ${id(1)}`);
  a.sync();
  sandbox.squash();
  b.edit(2, { priority: 0 });
  expect(b.sync()).toMatchObject({ rewritten: true, pushed: true, conflicts: [] });
  expect([sandbox.published(), b.commits()]).toMatchObject([[{ priority: 0 }, { id: id(3) }], 2]);
});

test.each([
  ['an edit that kept its time', (a) => a.save([issue(1, { priority: 0 }), ...issues(2, 2)])],
  ['a deletion', (a) => a.sl(`issue delete ${id(1)}`)],
])('a rewind of %s is noticed, and --merge brings it back', (_, change) => {
  const { sandbox, a } = team(1);
  change(a);
  a.sync();
  const tip = sandbox.tip();
  sandbox.remote.git(`update-ref refs/heads/${BRANCH} ${BRANCH}~1`);
  a.error('sync', 4);
  a.sl('recover --merge');
  expect(sandbox.tip()).toBe(tip);
});

test.each([
  ['edits', `issue update ${id(1)} --assignee b`],
  ['deletes', `issue delete ${id(1)}`],
])('a rewind is noticed even when a clone that never saw our edit then %s the record', (_, command) => {
  const { sandbox, a, b } = team();
  a.sl(`issue update ${id(1)} -p 0`);
  a.sync();
  sandbox.remote.git(`update-ref refs/heads/${BRANCH} ${BRANCH}~1`);
  b.sl(command);
  b.sync();
  a.error('sync', 4);
  a.sl('recover --merge');
  expect(sandbox.published().find((record) => record.id === id(1)).priority).toBe(0);
});

test('after a squash, --merge stores each difference as a conflict, since no version is left in common', () => {
  const { sandbox, a, b } = team(2, [issue(1, { labels: ['old'], assignee: 'a' }), issue(2, { labels: ['old'] })]);
  a.edit(1, { priority: 0 });
  syncAll(a, b);
  b.edit(1, { labels: undefined, assignee: undefined });
  b.sl(`issue update ${id(1)} -p 2`);
  b.edit(2, { labels: ['old', 'new'], assignee: 'b' });
  b.sync();
  sandbox.squash();
  expect(a.sl('recover --merge').stdout).toContain('sl conflicts list');
  const conflicts = a.json('conflicts list');
  expect(conflicts.map(({ record_id, field }) => `${record_id} ${field}`).toSorted()).toEqual(
    ['1 assignee', '1 labels', '1 priority', '2 assignee', '2 labels'].map((name) => `SL-00000${name}`),
  );
  expect(sandbox.published()).toMatchObject([{ priority: 2 }, { labels: ['old', 'new'], assignee: 'b' }]);
  a.sl('conflicts resolve --all --ours');
  expect(a.records()[0]).toMatchObject({ labels: ['old'], assignee: 'a', priority: 0 });
});

test('after a purge, --accept-rewrite publishes the secret nowhere', () => {
  const { sandbox, a } = team(1, [issue(1, { notes: 'hunter2' }), issue(2, { assignee: 'hunter2' }), issue(3)]);
  sandbox.tamper((raw) => raw.save([issue(2, { assignee: 'redacted' }), issue(3)]), { amend: true });
  a.sl(`issue update ${id(1)} -p 0`);
  a.sl(`issue update ${id(2)} --assignee new`);
  a.error('sync', 4);
  a.sl('recover --accept-rewrite --yes');
  expect(sandbox.remote.git(`log -p ${BRANCH}`)).not.toContain('hunter2');
  expect(sandbox.published()[0].assignee).toBe('new');
});

test('a deleted branch is noticed by every clone, and one recovery serves them all', () => {
  const { sandbox, a, b } = team();
  sandbox.remote.git(`update-ref -d refs/heads/${BRANCH}`);
  expect([a.json('sync status').rewritten, b.error('sync', 4).message]).toEqual([
    true,
    expect.stringContaining('was deleted'),
  ]);
  a.sl('recover --merge');
  expect(syncAll(b)).toMatchObject([{ state: 'synced', rewritten: false }]);
});

test.each([
  ['stays deleted', [], []],
  ['stays beside it, if we edited it', [`issue update ${id(1)} -p 0`], [{ title: 'Task 1', priority: 0 }]],
])('after a squash, a deleted issue whose id went to another %s', (_, commands, renamed) => {
  const { sandbox, a, b } = team();
  a.sl(`issue delete ${id(1)}`);
  a.append(issue(1, { title: 'Successor', created_at: time(5) }));
  a.sync();
  sandbox.squash();
  for (const command of commands) b.sl(command);
  b.sl('recover --merge');
  expect(b.record(1)).toMatchObject({ title: 'Successor', priority: 2 });
  expect(b.records().filter((record) => record.renamed_from)).toMatchObject(renamed);
});

test('recover names how the sides stand when nothing was rewritten', () => {
  const { a, b } = team();
  const states = [b.json('recover').state];
  a.append(issue(4));
  states.push(a.json('recover').state);
  a.sync();
  states.push(b.json('recover').state);
  b.append(issue(5));
  expect([...states, b.json('recover').state]).toEqual(['in-sync', 'ahead', 'behind', 'diverged']);
});

test('recover says when there is no remote, or nothing to undo', () => {
  expect(solo().error('recover').message).toContain('no remote');
  expect(team(1).a.error('recover --undo').message).toContain('no recovery to undo');
});

test('--force-push replaces no commit that came after its fetch', () => {
  const { sandbox, b } = diverged();
  const rival = sandbox.remote.git(['commit-tree', '-m', 'Rival', '-p', BRANCH, `${BRANCH}^{tree}`]);
  sandbox.home.script('receive', `git -C "$1" update-ref refs/heads/${BRANCH} ${rival}; exec git-receive-pack "$@"`);
  b.git(['config', 'remote.origin.receivepack', sandbox.home.path('receive')]);
  expect(b.error('recover --force-push --yes', 5).message).toContain('Someone pushed');
  expect(sandbox.tip()).toBe(rival);
});

test('undoing a force-push leaves a remote alone that has moved on since', () => {
  const { sandbox, b } = diverged();
  b.sl('recover --force-push --yes');
  sandbox.tamper((raw) => raw.append(issue(6)));
  expect(b.sl('recover --undo').stderr).toContain('has moved on since the force-push');
  expect(extras(sandbox.published())).toEqual([5, 6]);
});
