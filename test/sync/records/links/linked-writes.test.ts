import { expect, test } from 'vitest';
import { Draft } from '../../../../sync/records/draft.js';
import {
  addRecord,
  deleteLinked,
  putLinked,
  refuseNewCycles,
  restoreLinked,
  unlinkDeleted,
} from '../../../../sync/records/links/linked-writes.js';
import { FILE, id, idsOf, issue, issues, time } from '../../../support/records.js';
import { linkedIssues, linksOf, recordIn, recordsIn, RUNS, STEPS, treeOf, written } from '../trees.js';

const BLOCKED = ['1 blocked_by 2', '2 blocks 1'];

test.each([
  ['adds a blocker', [], { blocked_by: [id(2)] }, BLOCKED],
  ['drops a blocker', BLOCKED, {}, []],
  ['swaps a blocker', BLOCKED, { blocked_by: [id(3)] }, ['1 blocked_by 3', '3 blocks 1']],
  ['names a blocker that is not there', [], { blocked_by: [id(9)] }, ['1 blocked_by 9']],
  ['sets a parent', [], { parentId: id(2) }, ['1 parentId 2']],
])('a record that %s keeps the other end in step', (_, before, fields, after) => {
  const tree = written(treeOf(linkedIssues(before)), (draft) => putLinked(draft, 'issues', FILE, issue(1, fields)));
  expect(linksOf(tree)).toEqual(after);
});

test.each([
  [[], { blocked_by: [id(1)] }],
  [['2 blocked_by 3', '3 blocked_by 1'], { blocked_by: [id(2)] }],
  [['2 parentId 1'], { parentId: id(2) }],
])('beside %j, the link %j is refused as a cycle, alone or among many', (links, fields) => {
  const [one, many] = [1, 2].map(() => new Draft(treeOf(linkedIssues(links))));
  expect(() => putLinked(one, 'issues', FILE, issue(1, fields))).toThrow('would make a cycle');
  many.put('issues', FILE, issue(1, fields));
  expect(() => refuseNewCycles(many)).toThrow('would make a cycle');
});

test('a cycle that was there before stops no write', () => {
  const draft = new Draft(treeOf(linkedIssues(['1 parentId 2', '2 parentId 1'])));
  putLinked(draft, 'issues', FILE, issue(1, { parentId: id(2), priority: 0 }));
  expect(() => refuseNewCycles(draft)).not.toThrow();
});

const LINKED = treeOf(linkedIssues([...BLOCKED, '1 related 3', '3 related 1', '3 parentId 1', '3 related 2']), {
  [RUNS]: [
    { id: 'r1', issue: id(1) },
    { id: 'r2', issue: id(2) },
  ],
  [STEPS]: [
    { id: 's1', run: 'r1' },
    { id: 's2', run: 'r2' },
  ],
});
const contentOf = (tree) => [
  linksOf(tree),
  ...['runs', 'steps'].map((table) => idsOf(recordsIn(tree, table)).toSorted()),
];

test.each([
  ['at once', (draft) => deleteLinked(draft, 'issues', [id(1)])],
  ['afterwards', (draft) => [draft.set('issues', id(1), undefined), unlinkDeleted(draft)]],
])('a deletion takes its links and its rows along %s, and a restoration brings them back', (_, remove) => {
  const gone = written(LINKED, remove);
  expect(contentOf(gone)).toEqual([['3 related 2'], ['r2'], ['s2']]);
  const records = [1, 2].map((number) => ({ table: 'issues', placed: LINKED.find('issues', id(number)) }));
  expect(contentOf(written(gone, (draft) => restoreLinked(draft, LINKED, records)))).toEqual(contentOf(LINKED));
});

test('a child keeps the parent that it was given since its first was deleted', () => {
  const draft = new Draft(treeOf([issue(2), issue(3, { parentId: id(2) })]));
  restoreLinked(draft, LINKED, [{ table: 'issues', placed: LINKED.find('issues', id(1)) }]);
  expect(recordIn(draft, id(3)).parentId).toBe(id(2));
});

test.each([
  [1, 0, 50],
  [1, 7, 7],
  [2, 0, 0],
])('after issue 1 was deleted, adding issue %i with the time %i stores the time %i', (number, brought, stored) => {
  const gone = written(treeOf(issues(1)), (draft) => deleteLinked(draft, 'issues', [id(1)]));
  const record = issue(number, { updated_at: time(brought) });
  const tree = written(gone, (draft) => addRecord(draft, 'issues', FILE, record), time(50));
  expect(recordIn(tree, id(number)).updated_at).toBe(time(stored));
});
