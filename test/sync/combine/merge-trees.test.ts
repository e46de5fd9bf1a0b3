import { expect, test } from 'vitest';
import { TreeMerger } from '../../../sync/combine/merge-trees.js';
import { bookkeepingPath, TAGS } from '../../../sync/records/bookkeeping.js';
import { deleteLinked } from '../../../sync/records/links/linked-writes.js';
import { activeTombstone, deletionOf } from '../../../sync/records/tombstones.js';
import { FILE, id, idsOf, issue, issues, time } from '../../support/records.js';
import { emptyTree, recordIn, recordsIn, RUNS, STEPS, treeOf, withFiles, written } from '../records/trees.js';

// As after a squash: the trees are all there is to go by.
const NO_HISTORY = { range: [], versions: () => [] };

function merge(base, ours, theirs, options = {}) {
  const histories = { ours: NO_HISTORY, theirs: NO_HISTORY };
  const merger = new TreeMerger({ base, theirs, histories, strategy: 'newest', ...options } as never);
  const { draft, conflicts, renamed } = merger.merge(ours);
  return { tree: merger.toTree(draft), kinds: conflicts.map(({ kind }) => kind), conflicts, renamed };
}

const put = (tree, ...records) => written(tree, (draft) => records.map((record) => draft.put('issues', FILE, record)));
const without = (tree, number) => written(tree, (draft) => deleteLinked(draft, 'issues', [id(number)]), time(9));
const titlesIn = (tree) => Object.fromEntries(recordsIn(tree).map((record) => [record.id, record.title]));
const bothWays = (first, second) => [
  [first, second],
  [second, first],
];

const BASE = treeOf(issues(2), { [RUNS]: [{ id: 'run', issue: id(1) }], [STEPS]: [{ id: 'step', run: 'run' }] });
const EDITED = put(BASE, issue(1, { priority: 0, updated_at: time(1) }));

test('a record with changes of both sides gets a stamp of its own, the same whoever merges', () => {
  const other = put(BASE, issue(1, { notes: 'new', updated_at: time(2) }));
  const [first, second] = bothWays(EDITED, other).map((sides) => recordIn(merge(BASE, ...sides).tree, id(1)));
  expect(first).toEqual(second);
  expect([first.priority, first.notes, Date.parse(first.updated_at)]).toEqual([0, 'new', Date.parse(time(2)) + 1]);
});

test.each(bothWays(EDITED, without(BASE, 1)))(
  'an edited issue outlasts its deletion with its rows (%#)',
  (ours, theirs) => {
    const { tree, kinds } = merge(BASE, ours, theirs);
    expect([kinds, recordIn(tree, id(1)).priority, activeTombstone(tree, 'issues', id(1))]).toEqual([
      ['delete-edit'],
      0,
      undefined,
    ]);
    expect(['runs', 'steps'].map((table) => idsOf(recordsIn(tree, table)))).toEqual([['run'], ['step']]);
  },
);

test.each([
  ['the very version that was deleted', 5, {}, false, []],
  ['an older version', 4, {}, false, []],
  ['an older version, where the history is lost', 4, { hasLostHistory: true }, false, ['delete-edit']],
  ['a later version', 6, {}, true, ['delete-edit']],
])('with no base, a deletion meets %s', (_, second, options, stays, kinds) => {
  const deleter = without(treeOf([issue(1, { updated_at: time(5) })]), 1);
  const holder = treeOf([issue(1, { updated_at: time(second) })]);
  for (const [ours, theirs] of bothWays(holder, deleter)) {
    const result = merge(emptyTree(), ours, theirs, options);
    expect([recordIn(result.tree, id(1)) !== undefined, result.kinds]).toEqual([stays, kinds]);
  }
});

test('after an accepted rewrite, our edit does not bring back what the remote dropped', () => {
  const { tree, kinds } = merge(BASE, EDITED, withFiles(BASE, { [FILE]: [issue(2)] }), { acceptsRewrite: true });
  expect([idsOf(recordsIn(tree)), kinds]).toEqual([[id(2)], []]);
});

test('of two tags with one name the published one stays, and only another commit is a conflict', () => {
  const tagged = (commit, author) => withFiles(BASE, { [bookkeepingPath(TAGS)]: [{ id: 'v1', commit, author }] });
  const results = ['a', 'b'].map((commit) =>
    merge(BASE, tagged(commit, 'us'), tagged('a', 'them'), { strategy: 'ours' }),
  );
  expect(results.map(({ kinds }) => kinds)).toEqual([[], ['value']]);
  for (const { tree } of results) expect(recordsIn(tree, TAGS)).toEqual([{ id: 'v1', commit: 'a', author: 'them' }]);
});

test('a file that this version does not know goes whole, and our side of a conflict is kept', () => {
  const ours = withFiles(BASE, { both: Buffer.from([0xff]), mine: 'new' });
  const { tree, conflicts } = merge(BASE, ours, withFiles(BASE, { both: 'theirs' }));
  expect(['both', 'mine'].map((path) => String(tree.bytes(path)))).toEqual(['theirs', 'new']);
  expect(conflicts).toMatchObject([{ table: 'file', record_id: 'both', ours: 'base64:/w==', theirs: 'theirs' }]);
});

// In another merge, the first issue lost its id to a newcomer and became the seventh.
const NEWCOMER = issue(1, { title: 'Newcomer', created_at: time(3) });
const MOVED = { ...issue(1), id: id(7), renamed_from: id(1) };
const RENAMED = withFiles(BASE, { [FILE]: [NEWCOMER, issue(2), MOVED], [RUNS]: [{ id: 'run', issue: id(7) }] });

test.each(bothWays(EDITED, RENAMED))(
  'an edit follows a record that the other side has renamed (%#)',
  (ours, theirs) => {
    const { tree, kinds } = merge(BASE, ours, theirs);
    expect([kinds, recordIn(tree, id(1)), recordIn(tree, id(7)).priority]).toEqual([[], NEWCOMER, 0]);
    expect(recordsIn(tree, 'runs')).toEqual([{ id: 'run', issue: id(7) }]);
  },
);

test.each(bothWays(without(BASE, 1), RENAMED))('a deletion follows a renamed record too (%#)', (ours, theirs) => {
  const { tree, kinds } = merge(BASE, ours, theirs);
  expect([kinds, titlesIn(tree)]).toEqual([[], { [id(1)]: 'Newcomer', [id(2)]: 'Task 2' }]);
  expect([deletionOf(tree, 'issues', MOVED)?.deleted_at, recordsIn(tree, 'runs')]).toEqual([time(9), []]);
});

test('a record of ours that has the new id of a renamed one gets another, and the two stay apart', () => {
  const { tree, renamed } = merge(BASE, put(BASE, issue(7, { created_at: time(4) })), RENAMED);
  const { to } = renamed.find(({ from }) => from === id(7));
  expect(titlesIn(tree)).toEqual({ [id(1)]: 'Newcomer', [id(2)]: 'Task 2', [id(7)]: 'Task 1', [to]: 'Task 7' });
});

test('a record that only we have renamed takes its old id back, if that is free', () => {
  const { tree, kinds } = merge(BASE, withFiles(RENAMED, { [FILE]: [issue(2), { ...MOVED, notes: 'ours' }] }), EDITED);
  expect([kinds, idsOf(recordsIn(tree))]).toEqual([[], [id(1), id(2)]]);
  expect(recordIn(tree, id(1))).toMatchObject({ priority: 0, notes: 'ours' });
});
