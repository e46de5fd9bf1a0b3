import { expect, test } from 'vitest';
import { Row } from '../../../merge/codec/row.js';
import type { TableDefinition } from '../../../merge/table.js';
import { baseInMerge } from '../../../sync/exports/merge-commits.js';

const table: TableDefinition = {
  name: 'issues',
  fields: new Map([
    ['labels', 'set'],
    ['notes', 'text'],
  ]),
};

test.each([
  ['a value of either parent is no change', 'title', ['a', 'b'], 'b', 'b'],
  ['a value of neither counts from the first', 'title', ['a', 'b'], 'c', 'a'],
  ['a member that one parent lacks is not removed', 'labels', [['a', 'b'], ['c']], ['a', 'c'], ['a', 'c']],
  ['a member of neither is added', 'labels', [['a'], ['b']], ['a', 'b', 'c'], ['a', 'b']],
  ['a member of both is removed', 'labels', [['a', 'b'], ['a']], ['b'], ['b', 'a']],
  ['only a line of neither is added', 'notes', ['a', 'b'], 'b\na\nc', 'b\na'],
  ['a line of both is removed', 'notes', ['a\nb', 'a'], 'b', 'a\nb'],
])('in a merge commit, %s', (_name, field, parents, merged, base) => {
  const rowOf = (value): Row => Row.of({ id: 'one', [field]: value });
  expect(baseInMerge(table, parents.map(rowOf), rowOf(merged))?.value[field]).toEqual(base);
});
