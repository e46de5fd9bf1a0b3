import { expect, test } from 'vitest';
import { BRANCH, id, toJsonl } from '../../support/records.js';
import { syncAll, team } from '../../support/sandbox.js';
import { scenario } from '../../support/scenario.js';

const as = (name) => ({ env: { SL_ACTOR: name } });

/** The remote is rewound behind an edit that `a` and `b` have, and `c` goes on from there. */
const rewound = scenario(() => {
  const { sandbox, a, b, c } = team(3);
  const before = sandbox.tip();
  b.sl(`update ${id(1)} -p 0`, as('writer'));
  syncAll(b, a);
  sandbox.remote.git(`update-ref refs/heads/${BRANCH} ${before}`);
  c.sl(`update ${id(2)} --title Later`);
  c.sync();
  a.error('sync', 4);
  return { sandbox, a, b, c, tips: [sandbox.tip(), a.git(`rev-parse ${BRANCH}`)] };
});

test('--merge joins both tips, keeps who wrote what, and spares teammates a recovery', () => {
  const { sandbox, a, b, c, tips } = rewound();
  a.sl('recover --merge');
  expect(sandbox.remote.git(`log -1 --format=%P ${BRANCH}`).split(' ')).toEqual(tips);
  expect(syncAll(b, c).map(({ rewritten }) => rewritten)).toEqual([false, false]);
  expect(c.records().slice(0, 2)).toMatchObject([{ priority: 0 }, { title: 'Later' }]);
  expect(c.json(`log ${id(1)}`)[0].author).toBe('writer');
});

test('--merge --squash gives the same records in a linear history', () => {
  const { sandbox, a, b } = rewound();
  a.sl('recover --merge --squash');
  expect(sandbox.remote.git(`rev-list --merges ${BRANCH}`)).toBe('');
  expect(b.sync()).toMatchObject({ rewritten: true, conflicts: [] });
  expect(b.records().slice(0, 2)).toMatchObject([{ priority: 0 }, { title: 'Later' }]);
  expect(a.error('recover --accept-rewrite --squash', 2).message).toContain('--merge');
});

test("a change that was undone before --squash does not come back silently with a teammate's history", () => {
  const { sandbox, a, b } = team();
  const before = sandbox.tip();
  a.sl(`update ${id(1)} --add-label once`);
  syncAll(a, b);
  a.sl(`update ${id(1)} --remove-label once`);
  sandbox.remote.git(`update-ref refs/heads/${BRANCH} ${before}`);
  a.sl('recover --merge --squash');
  b.sl('recover --merge');
  expect(b.json('conflicts list')).toMatchObject([{ record_id: id(1), field: 'labels', kept: 'theirs' }]);
});

test('nor does it come back silently from a second remote', () => {
  const { sandbox, a, b } = team();
  sandbox.home.git('init -q --bare backup.git');
  const [before, backup] = [sandbox.tip(), `--remote ${sandbox.home.path('backup.git')}`];
  a.sl(`update ${id(1)} --add-label once`);
  a.sync();
  a.sync(backup);
  a.sl(`update ${id(1)} --remove-label once`);
  sandbox.remote.git(`update-ref refs/heads/${BRANCH} ${before}`);
  a.sl('recover --merge --squash');
  b.sync();
  expect(b.sync(backup).conflicts).toMatchObject([{ record_id: id(1), field: 'labels', kept: 'ours' }]);
});

test('nor when it came from a second remote first, and is replayed on the squash', () => {
  const { sandbox, a, b } = team();
  sandbox.home.git('init -q --bare backup.git');
  const backup = `--remote ${sandbox.home.path('backup.git')}`;
  a.sl(`update ${id(1)} --add-label once`);
  for (const clone of [a, b]) clone.sync(backup);
  a.sl(`update ${id(1)} --remove-label once`);
  a.sync();
  sandbox.squash();
  expect(b.sync().conflicts).toMatchObject([{ record_id: id(1), field: 'labels', kept: 'theirs' }]);
});

test('nor in a row with no stamp, which the squash leaves just as it was last synced', () => {
  const { sandbox, a, b } = team();
  sandbox.home.git('init -q --bare backup.git');
  const backup = `--remote ${sandbox.home.path('backup.git')}`;
  const resize = (size) => a.sl('table put risks', { input: toJsonl([{ id: 'row', size }]) });
  resize(2);
  syncAll(a, b);
  resize(3);
  for (const clone of [a, b]) clone.sync(backup);
  resize(2);
  a.sync();
  sandbox.squash();
  expect(b.sync().conflicts).toMatchObject([{ record_id: 'row', field: 'size' }]);
});

test('a host that refuses the merge gets a hint at --squash, which passes though a data branch has the lost commits', () => {
  const { sandbox, a } = rewound();
  a.sl('branch create plan');
  sandbox.remote.script('hooks/pre-receive', 'read old new ref; [ -z "$(git rev-list --merges $new)" ]');
  expect(a.error('recover --merge', 5).hint).toContain('sl recover --merge --squash');
  a.sl('recover --merge --squash');
  expect(sandbox.published().slice(0, 2)).toMatchObject([{ priority: 0 }, { title: 'Later' }]);
  a.sl(`update ${id(1)} -p 2`);
  expect(a.json('branch merge plan').conflicts).toEqual([]);
  expect(a.record(1).priority).toBe(2);
});

test('a data branch does not publish again what a rewrite removed from main', () => {
  const { sandbox, a } = team(1);
  a.sl(`update ${id(1)} --notes hunter2`);
  a.sl(`update ${id(1)} --notes removed`);
  a.sync();
  a.sl('branch create plan --switch');
  a.sl(`update ${id(2)} -p 0`);
  sandbox.squash();
  expect(a.error('sync', 4)).toMatchObject({ code: 'REMOTE_REWRITTEN', dropped_history: true });
  a.sl('branch switch main');
  a.sync();
  a.sl('branch merge plan');
  expect(a.error('sync', 4).hint).toContain('--accept-rewrite');
  a.sl('recover --accept-rewrite --yes');
  expect(sandbox.published()[1].priority).toBe(0);
  expect(sandbox.remote.git('log -p --all')).not.toContain('hunter2');
});

test('a sync after a harmless rewrite reports only what changed', () => {
  const { sandbox, a, b } = team();
  b.sl(`update ${id(1)} -p 0`);
  b.sync();
  sandbox.squash();
  expect(a.sync().incoming).toMatchObject([{ id: id(1), change: 'modified' }]);
  expect(a.sl('sync').text).not.toContain('added');
});

test('a conflict that waits stops only the clone that made it, even once it is published', () => {
  const { sandbox, a, b, c } = team(3);
  a.sl(`update ${id(1)} -p 0`);
  a.sync();
  const before = sandbox.tip();
  b.sl(`update ${id(1)} -p 3`);
  b.error('sync --strategy manual', 3);
  b.git(`push -q origin ${BRANCH}`);
  c.sl(`update ${id(2)} -p 0`);
  const { stdout, stderr } = c.sl('sync --json');
  expect([JSON.parse(stdout).state, stderr]).toEqual(['synced', expect.stringContaining(id(1))]);
  b.error('sync', 3);
  sandbox.remote.git(`update-ref refs/heads/${BRANCH} ${before}`);
  expect(c.json('recover --merge').sync.state).toBe('synced');
});
