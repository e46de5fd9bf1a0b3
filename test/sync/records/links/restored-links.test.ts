import { expect, test } from 'vitest';
import { Draft } from '../../../../sync/records/draft.js';
import { deleteLinked, putLinked } from '../../../../sync/records/links/linked-writes.js';
import { relinkRestored } from '../../../../sync/records/links/restored-links.js';
import { hasCascades } from '../../../../sync/records/links/taken-rows.js';
import { FILE, id, idsOf, issue, issues, time } from '../../../support/records.js';
import { linkedIssues, linksOf, recordIn, recordsIn, RUNS, STEPS, treeOf, written } from '../trees.js';

const LINKS = ['1 blocked_by 2', '2 blocks 1', '3 parentId 1'];
const START = treeOf(linkedIssues(LINKS), {
  [RUNS]: [
    { id: 'own', issue: id(1) },
    { id: 'shared', issue: id(1), also: id(2) },
  ],
  [STEPS]: [{ id: 'step', run: 'own' }],
});
const FIRST = recordIn(START, id(1));

const without = (tree, second, table, ...ids) =>
  written(tree, (draft) => deleteLinked(draft, table, ids), time(second));
/** A history in which the first issue was deleted just after that tree. */
const deletedAfter = (tree) => ({
  store: { treeAt: () => tree },
  versions: () => [{ after: undefined, commit: { parents: ['before'] } }],
});

function restore(tree, record, past?) {
  const draft = new Draft(tree);
  draft.put('issues', FILE, record);
  const conflicts = relinkRestored(draft, past);
  return { conflicts, links: linksOf(draft), rows: idsOf([...recordsIn(draft, 'runs'), ...recordsIn(draft, 'steps')]) };
}

test.each([
  ['with the history gets all that its deletion took', FIRST, deletedAfter(START), LINKS, ['own', 'shared', 'step']],
  ['with no history gets the other halves of its links', FIRST, undefined, LINKS.slice(0, 2), []],
  ['whose deletion the history lacks gets the same', FIRST, { versions: () => [] }, LINKS.slice(0, 2), []],
  ['without its blocker stays without it', issue(1), deletedAfter(START), ['3 parentId 1'], ['own', 'shared', 'step']],
  ['as another record with that id gets nothing', issue(1, { created_at: time(9) }), deletedAfter(START), [], []],
])('an issue that comes back %s', (_, record, past, links, rows) =>
  expect(restore(without(START, 10, 'issues', id(1)), record, past)).toEqual({ conflicts: [], links, rows }),
);

test('a row that was deleted for its own sake stays deleted', () => {
  const gone = without(without(START, 5, 'runs', 'own'), 10, 'issues', id(1));
  expect(restore(gone, FIRST, deletedAfter(START)).rows).toEqual(['shared']);
});

test('a row of two deleted issues stays deleted while one of them does', () => {
  expect(restore(without(START, 10, 'issues', id(1), id(2)), FIRST, deletedAfter(START)).rows).toEqual(['own', 'step']);
});

test('a link that would close a cycle by now stays out, and a conflict holds it', () => {
  const before = treeOf(linkedIssues(['1 parentId 2', '3 parentId 1']));
  const gone = written(without(before, 10, 'issues', id(1)), (draft) =>
    putLinked(draft, 'issues', FILE, issue(2, { parentId: id(3) })),
  );
  const { conflicts, links } = restore(gone, recordIn(before, id(1)), deletedAfter(before));
  expect(conflicts).toMatchObject([{ kind: 'cycle', field: 'parentId', kept: 'theirs' }]);
  expect([links.length, links.includes('2 parentId 3')]).toEqual([2, true]);
});

test('a record that was never deleted is left as it came', () => {
  expect(restore(treeOf(issues(1, 2)), FIRST).links).toEqual(['1 blocked_by 2']);
});

test('a table has cascades if the rows of another go with its own', () => {
  expect(['issues', 'runs', 'steps'].map((table) => hasCascades(START, table))).toEqual([true, true, false]);
});
