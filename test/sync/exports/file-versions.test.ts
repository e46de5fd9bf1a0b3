import { expect, test } from 'vitest';
import { TableFile } from '../../../merge/codec/table-file.js';
import { asVersionOf, nearestVersion, ownVersions, removedRows } from '../../../sync/exports/file-versions.js';
import { time, toJsonl } from '../../support/records.js';

/** `A B1` has two rows, of which B is under the stamp of second 1. */
const stamped = (words) =>
  fileOf(words.split(' ').map(([id, second = 0]) => ({ id, title: id + second, updated_at: time(second) })));
const fileOf = (records) => TableFile.read(Buffer.from(toJsonl(records)));

test.each([
  ['only a version with the row fits', ['A B C', 'A B', 'A'], 'A C', '', ['B']],
  ['an earlier version lacked it too', ['A B C', 'A B', 'A'], 'A B', '', []],
  ['a stamp shows that the copy is from after it came', ['A1 B', 'A B', 'A'], 'A1', '', ['B']],
  ['a stamp shows that the copy is from before', ['A1 B', 'A'], 'A', '', []],
  ["the writer's own stamp fits any earlier one", ['A1 B', 'A'], 'A5', 'A', []],
  ['no version fits', ['A1 B'], 'A', '', []],
])('a missing line, where %s', (_, versions, saved, newlyStamped, removed) => {
  const file = stamped(saved);
  const earlier = versions.map((words) => asVersionOf(file, stamped(words)));
  expect(removedRows(file, earlier, new Set(newlyStamped)).map(({ id }) => id)).toEqual(removed);
});

test.each([
  ['A B', true, ['C']],
  ['A B', false, []],
  ['A C', false, ['B']],
])('after A B C, the file %s, if no version came before (%s), has lost %j', (saved, isComplete, removed) => {
  const file = stamped(saved);
  const versions = ownVersions(file, stamped('A B C'), { steps: [], isComplete });
  expect(removedRows(file, versions, new Set()).map(({ id }) => id)).toEqual(removed);
});

test.each([
  ['the last, for one edit', [3, 1], 0],
  ['an earlier one, for an old buffer', [1, 9], 1],
  ['the last, for a value typed back', [1, 1], 0],
])('the base of a table with no stamps is %s', (_, saved, index) => {
  const rows = (sizes) => fileOf(sizes.map((size, row) => ({ id: `row-${row}`, size })));
  const file = rows(saved);
  const versions = [rows([2, 1]), rows([1, 1])].map((version) => asVersionOf(file, version));
  expect(versions.indexOf(nearestVersion(file, versions))).toBe(index);
});
