import { expect, test } from 'vitest';
import { BOOKKEEPING, bookkeepingPath, TAGS, TOMBSTONES } from '../../../sync/records/bookkeeping.js';
import {
  activeTombstone,
  compareWithDeleted,
  copyTombstone,
  deletionOf,
  deletionUnderOldId,
  findTombstone,
  isRestoredFrom,
  newTombstones,
} from '../../../sync/records/tombstones.js';
import { diffTrees } from '../../../sync/records/tree-diff.js';
import { FILE, id, issue, time } from '../../support/records.js';
import { recordsIn, treeOf, withFiles, written } from './trees.js';

const FIRST = issue(1, { updated_at: time(5) });
/** Another record with the same id. */
const SECOND = issue(1, { title: 'Another', created_at: time(20), updated_at: time(20) });

const deleted = (tree, second) => written(tree, (draft) => draft.set('issues', id(1), undefined), time(second));
const put = (tree, record, second = 30) => written(tree, (draft) => draft.put('issues', FILE, record), time(second));
const START = treeOf([FIRST]);
const GONE = deleted(START, 10);
const TOMBSTONE = findTombstone(GONE, 'issues', id(1));

test('a deletion leaves a tombstone with none of the content', () => {
  expect(recordsIn(GONE, TOMBSTONES)).toEqual([
    {
      id: `issues/${id(1)}`,
      table: 'issues',
      record_id: id(1),
      file: FILE,
      record_created_at: time(0),
      record_updated_at: time(5),
      deleted_at: time(10),
      deleted_by: 'ann',
      via: 'command',
    },
  ]);
  expect(newTombstones(diffTrees(START, GONE))).toEqual([TOMBSTONE]);
});

test.each([
  // Then whether the id counts as deleted, and when each of the two records last was.
  ['an edit', put(START, { ...FIRST, title: 'Renamed' }), false, undefined, undefined],
  ['a deletion', GONE, true, 10, undefined],
  ['a restoration', put(GONE, FIRST), false, 10, undefined],
  ['a second deletion', deleted(put(GONE, FIRST), 40), true, 40, undefined],
  ['a new use of the id', put(GONE, SECOND), false, 10, undefined],
  ['the deletion of both', deleted(put(GONE, SECOND), 40), true, 10, 40],
  ['a replacement in one write', put(START, SECOND), false, 30, undefined],
  ['two replacements in turn', put(put(put(START, SECOND), FIRST, 40), SECOND, 50), false, 50, 40],
  ['the same on a slow clock', put(put(put(START, SECOND), FIRST, 40), SECOND, 25), false, 30, 40],
])("after %s, each record's last deletion is known", (_, tree, isDeleted, ...seconds) => {
  expect(activeTombstone(tree, 'issues', id(1)) !== undefined).toBe(isDeleted);
  expect([FIRST, SECOND].map((record) => deletionOf(tree, 'issues', record)?.deleted_at)).toEqual(
    seconds.map((second) => second && time(second)),
  );
});

test.each([
  [FIRST, 'deleted'],
  [issue(1, { updated_at: time(4) }), 'deleted'],
  [issue(1, { updated_at: time(6) }), 'edited-since'],
  [SECOND, 'another-record'],
])('copy %# of a deleted record is judged by its two times', (record, verdict) =>
  expect(compareWithDeleted(record, TOMBSTONE)).toBe(verdict),
);

test.each([
  ['never heard of the deletion', START, false],
  ['undid it', put(GONE, FIRST), true],
  ['undid a later one', put(deleted(START, 11), FIRST), true],
  ['undid only an earlier one', put(deleted(START, 9), FIRST), false],
  ['has the record beside a tombstone that stands', withFiles(GONE, { [FILE]: [FIRST] }), false],
])('whether a tree that %s has restored the record on purpose', (_, tree, isRestored) =>
  expect(isRestoredFrom(tree, FIRST, TOMBSTONE)).toBe(isRestored),
);

test('a deletion is found under the old id of a record, and can be copied to the new one', () => {
  const renamed = { ...FIRST, id: id(2), renamed_from: id(1) };
  expect([renamed, FIRST].map((record) => deletionUnderOldId(GONE, 'issues', record))).toEqual([TOMBSTONE, undefined]);
  const copied = written(GONE, (draft) => copyTombstone(draft, { ...TOMBSTONE, restored: true }, id(2)));
  expect(activeTombstone(copied, 'issues', id(2))).toMatchObject({ record_id: id(2), deleted_at: time(10) });
});

test('a long text in place of a time is kept as a digest, which still tells records apart', () => {
  const [record, other] = ['x', 'y'].map((letter) => issue(1, { created_at: letter.repeat(1000) }));
  const tree = deleted(treeOf([record]), 10);
  expect(deletionOf(tree, 'issues', record).record_created_at).toMatch(/^sha256:\w{64}$/);
  expect(deletionOf(tree, 'issues', other)).toBeUndefined();
});

test("the ledger's own rows leave no tombstones, and a stray row is none", () => {
  const tagged = treeOf([], { [bookkeepingPath(TAGS)]: [{ id: 'v1' }] });
  expect(
    recordsIn(
      written(tagged, (draft) => draft.set(TAGS, 'v1', undefined)),
      TOMBSTONES,
    ),
  ).toEqual([]);
  const stray = withFiles(START, { [bookkeepingPath(TOMBSTONES)]: [{ id: 'x', table: 'issues' }] });
  expect(newTombstones(diffTrees(START, stray))).toEqual([]);
});

test.each([
  ['the later one', { deleted_at: time(2), by: 'a' }, { deleted_at: time(1), by: 'b' }],
  ['one by content, on a tie', { deleted_at: time(1), by: 'b' }, { deleted_at: time(1), by: 'a' }],
])('of two tombstones for one id, both clones keep %s', (_, kept, lost) => {
  const { pickWhole } = BOOKKEEPING.get(TOMBSTONES);
  expect([pickWhole(kept, lost), pickWhole(lost, kept)]).toEqual(['ours', 'theirs']);
});
