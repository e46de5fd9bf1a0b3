import { expect, test } from 'vitest';
import { mergeFiles } from '../../merge/merge-files.js';
import type { TableDefinition } from '../../merge/table.js';
import { fromJsonl, time, toJsonl } from '../support/records.js';

const PLAIN: TableDefinition = { name: 'orders', fields: new Map() };

function merge(definition: Partial<TableDefinition>, base, ours, theirs) {
  const file = (records) => ({ name: 'orders', bytes: Buffer.from(toJsonl(records)) });
  const files = { base: file(base), ours: file(ours), theirs: file(theirs) };
  const { lines, conflicts, renamed } = mergeFiles({ ...PLAIN, ...definition }, files, 'theirs');
  return { records: fromJsonl(lines.join('\n')), conflicts: conflicts.map(({ field }) => field), renamed };
}

test('the fields that the definition names move together', () => {
  const closing = { state: 'stage', time: 'shipped', reason: 'note' };
  const ours = { id: 'a', stage: 'sent', shipped: time(1), note: 'By air' };
  const theirs = { id: 'a', stage: 'held' };
  const result = merge({ closing }, [{ id: 'a', stage: 'new' }], [ours], [theirs]);
  expect(result).toMatchObject({ conflicts: ['stage'] });
  expect(result.records).toEqual([theirs]);
});

test("an issue's fields mean nothing to a table that does not name them", () => {
  const ours = { id: 'a', status: 'closed', closed_at: time(1), labels: ['x'] };
  const theirs = { id: 'a', status: 'in_progress', labels: ['y'] };
  const { records, conflicts } = merge({}, [{ id: 'a', status: 'open' }], [ours], [theirs]);
  expect(records).toEqual([{ ...theirs, closed_at: time(1) }]);
  expect(conflicts).toEqual(['status', 'labels']);
});

test('a cycle loses both halves of our link, whatever its fields are called', () => {
  const edges = [{ field: 'after', mirror: 'before' }];
  const ours = [
    { id: 'a', after: ['b'] },
    { id: 'b', before: ['a'] },
  ];
  const theirs = [
    { id: 'a', before: ['b'] },
    { id: 'b', after: ['a'] },
  ];
  const { records, conflicts } = merge({ edges }, [{ id: 'a' }, { id: 'b' }], ours, theirs);
  expect(records).toEqual(theirs);
  expect(conflicts).toEqual(['after']);
});

test('only a table with an identity tells two records with one id apart', () => {
  const [ours, theirs] = [
    { id: 'o-1', placed: time(1), buyer: 'Ann' },
    { id: 'o-1', placed: time(2), buyer: 'Bo' },
  ];
  const { records, renamed } = merge({ identity: { birth: 'placed', name: 'buyer' } }, [], [ours], [theirs]);
  expect(records).toEqual([theirs, { ...ours, id: renamed[0]?.to, renamed_from: 'o-1' }]);
  expect(merge({}, [], [ours], [theirs])).toEqual({ records: [theirs], conflicts: ['placed', 'buyer'], renamed: [] });
});
