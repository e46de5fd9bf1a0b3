import { expect, test } from 'vitest';
import { bookkeepingPath, TAGS } from '../../../sync/records/bookkeeping.js';
import {
  describeChange,
  diffTrees,
  listChanges,
  listLines,
  nameChanges,
  nameSome,
  summarizeDiff,
} from '../../../sync/records/tree-diff.js';
import { FILE, id, issue, issues, toJsonl } from '../../support/records.js';
import { OTHER_FILE, treeOf, withFiles } from './trees.js';

const BEFORE = treeOf(issues(2));
const changesTo = (files, options?) => listChanges(diffTrees(BEFORE, withFiles(BEFORE, files)), options);

test.each([
  ['an addition', { [FILE]: issues(3) }, [[3, 'added']]],
  ['an edit', { [FILE]: [issue(1, { priority: 0 }), issue(2)] }, [[1, 'modified']]],
  ['a deletion', { [FILE]: [issue(2)] }, [[1, 'deleted']]],
  ['a move', { [FILE]: [issue(2)], [OTHER_FILE]: [issue(1)] }, [[1, 'modified']]],
  ['a broken line', { [FILE]: `{"id":"${id(1)}",tru}\n${toJsonl([issue(2)])}` }, [[1, 'deleted']]],
  ['another order', { [FILE]: [issue(2), issue(1)] }, []],
  ['another spelling', { [FILE]: toJsonl(issues(2)).replaceAll('00.000Z"', '00Z" ') }, []],
  ['a file that is no table', { 'notes.txt': '{"id":"x"}\n' }, []],
])('the difference after %s lists each changed record once', (_, files, expected) => {
  expect(summarizeDiff(BEFORE, withFiles(BEFORE, files))).toEqual(
    expected.map(([number, change]) => ({ table: 'issues', id: id(number), title: `Task ${number}`, change })),
  );
});

test("the ledger's own rows are listed only when asked for", () => {
  const files = { [bookkeepingPath(TAGS)]: [{ id: 'v1' }] };
  expect([changesTo(files), changesTo(files, { withBookkeeping: true })]).toMatchObject([[], [{ table: TAGS }]]);
});

test('a change shows both values of each field that differs', () => {
  const [change] = changesTo({ [FILE]: [issue(1, { priority: undefined, notes: 'new', labels: [] }), issue(2)] });
  expect(describeChange(change).fields).toEqual({ priority: { from: 2, to: null }, notes: { from: null, to: 'new' } });
});

test('a comparison is used again only for the same file', () => {
  const compared = new Map();
  const added = (count) => [
    ...diffTrees(BEFORE, withFiles(BEFORE, { [FILE]: issues(count) }), compared)
      .get('issues')
      .keys(),
  ];
  expect([3, 3, 4].map(added)).toEqual([[id(3)], [id(3)], [id(3), id(4)]]);
});

test.each([
  [1, `${id(3)} Task 3`],
  [3, `${id(3)}, ${id(4)}, ${id(5)}`],
  [4, '4 records'],
])('a subject names %i changes as "%s"', (count, name) =>
  expect(nameChanges(changesTo({ [FILE]: issues(2 + count) }))).toBe(name),
);

test.each([
  [['a', 'b'], 'a, b', '\n  a\n  b'],
  [['a', 'b', 'c'], 'a, b and 1 more', '\n  a\n  b\n  and 1 more'],
])('the list %j is cut after the most that fit', (items, inLine, asLines) =>
  expect([nameSome(items, 2), listLines(items, String, 2)]).toEqual([inLine, asLines]),
);
