import { expect, test } from 'vitest';
import { BRANCH, FILE, fromJsonl, id, issue, issues, time } from '../../support/records.js';
import { syncAll, team } from '../../support/sandbox.js';
import { scenario } from '../../support/scenario.js';

function addBackup(world) {
  world.sandbox.home.git('init -q --bare backup.git');
  const backup = world.sandbox.home.at('backup.git');
  for (const clone of world.clones) clone.git(['remote', 'add', 'backup', backup.dir]);
  world.a.sync('--remote backup');
  return { ...world, backup };
}

const withBackup = scenario(() => addBackup(team(3)));
const recordsIn = (backup) => fromJsonl(backup.git(`show ${BRANCH}:${FILE}`));

test('two clones that merge the same commits undo no later edit, and the history names each author', () => {
  const { a, b, sandbox } = withBackup();
  a.sl(`update ${id(1)} -p 0 --actor ann`);
  a.sync();
  b.sl(`update ${id(1)} --title Renamed --actor bob`);
  b.sync('--remote backup');
  // Commits are dated to the second, and the merge must be later than both edits.
  const beforeMerge = b.json('log -n 1')[0].date;
  a.run('sleep', '1');
  a.sync('--remote backup --no-push');
  expect(a.json(`issue list --as-of ${beforeMerge}`)[0]).toMatchObject({ priority: 0, title: 'Renamed' });
  b.sync('--no-push');
  expect(a.git(`rev-list --merges --count ${BRANCH}`)).toBe('1');
  expect(a.json('log -n 1')[0].changes).toEqual([]);
  expect(
    a
      .json(`log ${id(1)}`)
      .map(({ author }) => author)
      .toSorted(),
  ).toEqual(['ann', 'bob', 'tester']);
  expect(a.json(`blame ${id(1)}`)).toMatchObject({ priority: { author: 'ann' }, title: { author: 'bob' } });
  expect(a.error('revert HEAD').code).toBe('INVALID_INPUT');

  // Whichever of the two common ancestors served as the base, one of these would be undone.
  a.sl(`update ${id(1)} -p 2 --title`.split(' ').concat('Task 1'));
  a.sync();
  expect(b.sync().conflicts).toEqual([]);
  expect(sandbox.published()[0]).toMatchObject({ priority: 2, title: 'Task 1' });
});

test('a commit that the backup took just before a kill is neither replayed nor squashed', () => {
  const { a, b, sandbox } = withBackup();
  const refs = [`refs/specledger/synced/backup/${BRANCH}`, `refs/remotes/backup/${BRANCH}`];
  const before = a.git(`rev-parse ${BRANCH}`);
  a.sl(`update ${id(1)} -p 0`);
  const { commit } = a.sync('--remote backup');
  for (const ref of refs) a.git(['update-ref', ref, before]);
  b.sl(`update ${id(1)} --title Renamed`);
  b.sync();
  a.sl(`update ${id(2)} --notes secret`);
  a.sl(`update ${id(2)} --notes gone`);
  a.sync('--squash');
  expect(sandbox.remote.git(`rev-list ${BRANCH}`)).toContain(commit);
  expect(sandbox.remote.git(`log -p -m ${BRANCH}`)).not.toContain('secret');
  expect(sandbox.published()[0]).toMatchObject({ priority: 0, title: 'Renamed' });
});

test('a federated URL passes its news on, gets a confirmed deletion, and is read while it refuses pushes', () => {
  const { a, b, sandbox, backup } = addBackup(team(2, issues(6)));
  a.sl(['config', 'set', '--local', 'federation.remote', `file://${backup.dir}`]);
  b.sl(`update ${id(1)} -p 0`);
  b.sync('--remote backup');
  a.sl(['issue', 'delete', ...[3, 4, 5, 6].map(id)]);
  expect(a.sync('--allow-mass-delete').federated).toMatchObject([{ synced: true, pulled: true, error: null }]);
  expect(sandbox.published().map(({ priority }) => priority)).toEqual([0, 2]);
  expect(recordsIn(backup)).toEqual(sandbox.published());

  b.sl(`update ${id(2)} -p 1`);
  b.sync('--remote backup');
  backup.script('hooks/pre-receive', 'exit 1');
  a.sl(`update ${id(1)} -p 4`);
  expect(a.sl('sync').stderr).toContain('was read, but took nothing');
  expect(sandbox.published().map(({ priority }) => priority)).toEqual([4, 1]);
  expect(a.error('sync', 5, { env: { SL_SYNC_MODE: 'belt-and-suspenders' } }).code).toBe('PUSH_REFUSED');
});

test('sovereignty judges the URL that git would push to', () => {
  const { a, backup } = withBackup();
  a.git(['config', 'url.http://127.0.0.1:1/.pushInsteadOf', `file://${backup.dir}`]);
  a.sl(`update ${id(1)} -p 0`);
  const env = { SL_FEDERATION_SOVEREIGNTY: 't2', SL_FEDERATION_REMOTE: `file://${backup.dir}` };
  const { state, federated } = a.sync('', { env });
  expect([state, federated[0].error.code]).toEqual(['synced', 'RULE_BROKEN']);
  expect(federated[0].error.message).toContain('127.0.0.1 is not in');
});

test('history that was purged from one remote does not come back from another', () => {
  const { a, sandbox, backup } = withBackup();
  const old = sandbox.tip();
  sandbox.tamper(() => {}, { amend: true });
  const { stderr } = a.sl('sync', { env: { SL_FEDERATION_REMOTE: 'backup' } });
  expect(stderr).toContain('sl recover --remote backup --force-push');
  expect(sandbox.remote.git(`rev-list ${BRANCH}`)).not.toContain(old);
  a.sl('recover --remote backup --force-push --yes');
  expect(backup.git(`rev-parse ${BRANCH}`)).toBe(sandbox.tip());
  expect(a.error('recover --undo').message).toContain('was not with origin');
  a.sl('recover --remote backup --undo');
  expect(backup.git(`rev-parse ${BRANCH}`)).toBe(old);
});

/** `a` publishes one issue with the id 9 to origin, and `b` another to the backup. Then `c` gives origin's a new id. */
const withRenamedIssue = scenario(() => {
  const world = withBackup();
  const { a, b, c } = world;
  a.append(issue(9, { title: 'First', created_at: time(1) }));
  a.sync();
  b.append(issue(9, { title: 'Second', created_at: time(2) }));
  b.sync('--remote backup');
  c.sync();
  const [{ to: newId }] = c.sync('--remote backup').renamed;
  return { ...world, newId };
});

const titled = (sandbox, title) => sandbox.published().filter((record) => record.title === title);

test.each(['a, c', 'c, a'])('a link to an old id follows a rename made elsewhere, when they sync as %s', (order) => {
  const { a, c, sandbox, newId } = withRenamedIssue();
  a.sl(`dep add ${id(1)} ${id(9)} --type parent-child`);
  a.sl(`dep add ${id(2)} ${id(9)}`);
  syncAll(...(order === 'a, c' ? [a, c] : [c, a]));
  expect(titled(sandbox, 'First')).toMatchObject([{ id: newId, renamed_from: id(9), blocks: [id(2)] }]);
  expect(titled(sandbox, 'Second')).toEqual([issue(9, { title: 'Second', created_at: time(2) })]);
  expect(titled(sandbox, 'Task 1')[0].parentId).toBe(newId);
  expect(titled(sandbox, 'Task 2')[0].blocked_by).toEqual([newId]);
});

test('a child follows its parent to a new id, though the parent itself was not edited', () => {
  const { a, c, sandbox, newId } = withRenamedIssue();
  c.sync();
  a.type(1, { parentId: id(9) });
  a.sync();
  expect(titled(sandbox, 'Task 1')[0].parentId).toBe(newId);
});

test('the log follows an issue to the id that it had before a merge renamed it', () => {
  const { c, newId } = withRenamedIssue();
  expect(c.json(`log ${newId}`).at(-1).changes).toMatchObject([{ id: id(9), title: 'First', change: 'added' }]);
});

test('deleting an issue by its old id deletes it under its new one, with a tombstone', () => {
  const { a, c, sandbox, newId } = withRenamedIssue();
  a.sl(`issue delete ${id(9)}`);
  syncAll(a, c);
  expect(titled(sandbox, 'First')).toEqual([]);
  expect(titled(sandbox, 'Second')).toHaveLength(1);
  const tombstones = sandbox.published('.specledger/ledger/tombstones.jsonl');
  expect(tombstones.find(({ record_id }) => record_id === newId)).not.toHaveProperty('restored');
});

test('a backup that still has the old history, and nothing new, can be merged after a squash', () => {
  const { a, sandbox, backup } = withBackup();
  const old = backup.git(`rev-parse ${BRANCH}`);
  sandbox.tamper(() => {}, { amend: true });
  a.sl(`update ${id(1)} -p 0`);
  a.sync();
  expect(a.error('sync --remote backup', 4).code).toBe('REMOTE_REWRITTEN');
  a.sl('recover --remote backup --merge');
  expect(backup.git(`rev-list ${BRANCH}`)).toContain(old);
  expect([recordsIn(backup)[0].priority, a.sync('--remote backup').state]).toEqual([0, 'synced']);
});

test('merging an old backup undoes no edit that a teammate made after joining the two histories', () => {
  const { a, b, sandbox, backup } = withBackup();
  b.sync('--remote backup');
  sandbox.tamper(() => {}, { amend: true });
  a.sl(`update ${id(1)} -p 0`);
  syncAll(a, b);
  b.sl('recover --remote backup --merge');
  b.sl(`update ${id(1)} -p 2`);
  b.sync('--remote backup');
  expect(a.sl('sync --remote backup', { exit: 4 }).stderr).toContain('sl recover --remote backup --force-push');
  a.sl('recover --remote backup --merge');
  expect([a.record(1).priority, recordsIn(backup)[0].priority]).toEqual([2, 2]);
});

test('the ways out of a rewritten backup name that remote', () => {
  const { a, backup } = withBackup();
  backup.git(`update-ref -d refs/heads/${BRANCH}`);
  expect(a.sl('sync --remote backup', { exit: 4 }).stderr).toContain('sl recover --remote backup --merge');
});

test('a label that a recovery brings back stays removed if the backup has seen it go', () => {
  const { a, b, c, sandbox } = withBackup();
  b.sl(`update ${id(1)} --add-label old`);
  syncAll(b, a);
  a.sl(`update ${id(1)} --add-label other`);
  a.sync();
  b.sl(`update ${id(1)} --remove-label old`);
  b.sync('--remote backup');
  sandbox.remote.git(`update-ref -d refs/heads/${BRANCH}`);
  c.sl(`update ${id(2)} -p 0`);
  c.sl('recover --merge');
  a.sl('recover --merge');
  c.sync('--remote backup');
  c.sync();
  expect(sandbox.published()[0].labels).toEqual(['other']);
});

test('a closing that came through the backup does not undo its reopening on a squashed remote', () => {
  const { a, b, sandbox } = withBackup();
  b.sl(`close ${id(1)}`);
  b.sync('--remote backup');
  a.sync('--remote backup');
  b.sync();
  sandbox.squash();
  b.sync();
  b.sl(`reopen ${id(1)}`);
  b.sync();
  a.sl('recover --merge');
  expect(sandbox.published()[0].status).toBe('open');
});

test('an issue that has the id which a rename elsewhere chose gets another, and both stay', () => {
  const { a, c, sandbox, newId } = withRenamedIssue();
  c.sync();
  a.append(issue(8, { id: newId, title: 'Third', created_at: time(3) }));
  a.sync();
  expect(titled(sandbox, 'First')).toMatchObject([{ id: newId }]);
  expect(titled(sandbox, 'Third')).toMatchObject([{ renamed_from: newId }]);
});

test.each([
  ['a priority', '-p 0', '-p 2', 'priority'],
  ['a label', '--add-label x', '--remove-label x', 'labels'],
  ['a closing', '--status closed', '--status open', 'status'],
])('%s that we undid, and that a squash brings by way of the backup, is a conflict', (_, change, undoing, field) => {
  const { a, b, sandbox } = withBackup();
  a.sl(`update ${id(1)} ${change}`);
  a.sync('--remote backup');
  b.sync('--remote backup');
  b.sl(`update ${id(1)} --title Renamed`);
  b.sync();
  sandbox.squash();
  a.sl(`update ${id(1)} ${undoing}`);
  const undone = a.json(`show ${id(1)}`)[field];
  a.sync();
  const conflicts = a.json('conflicts list');
  expect(conflicts).toMatchObject([{ field }]);
  a.sl(`conflicts resolve ${conflicts[0].id} --ours`);
  const { title, closed_at, [field]: value } = a.json(`show ${id(1)}`);
  expect([title, closed_at, value]).toEqual(['Renamed', undefined, undone]);
});

test('a recovery undoes no edit where both sides have merged the same two lines of work', () => {
  const { a, b, sandbox } = withBackup();
  a.sl(`update ${id(1)} -p 0`);
  a.sl('branch create plan');
  a.sync('--remote backup');
  b.sl(`update ${id(1)} --title Renamed`);
  b.sl('branch create named --switch');
  b.sync();
  b.sl('branch switch main');
  a.sl('branch merge named');
  a.sl(['create', 'Only here']);
  a.sync();
  sandbox.remote.git(`update-ref -d refs/heads/${BRANCH}`);
  a.sl('branch switch plan');
  a.sl(`update ${id(1)} -p 2`);
  a.error('sync', 4);
  a.sl('recover --merge');
  a.sl('branch switch main');
  b.sl('branch merge plan');
  b.sl('recover --merge');
  a.sl('recover --merge');
  expect(a.json(`show ${id(1)}`)).toMatchObject({ priority: 2, title: 'Renamed' });
});
