import { expect, test } from 'vitest';
import { Row } from '../../merge/codec/row.js';
import { withSharedLinesOnce } from '../../merge/shared-lines.js';
import type { Placed, TableDefinition } from '../../merge/table.js';

const table: TableDefinition = { name: 'issues', fields: new Map([['notes', 'text']]) };
const placed = (notes: string): Placed => ({ path: 'issues.jsonl', row: Row.of({ id: 'one', notes }) });
const change = (before: string, after: string) => ({ before: placed(before), after: placed(after) });

test('a line that reached both sides comes once, wherever each put it', () => {
  const ours = change('start', 'shared\nstart\nours');
  const result = withSharedLinesOnce(table, ours, placed('start\nshared'), () => [change('start', 'start\nshared')]);
  expect([result.before?.row.value.notes, result.after?.row.value.notes]).toEqual([
    'start\nshared',
    'shared\nstart\nours',
  ]);
});

test('equal lines of different blocks stay', () => {
  const [ours, theirs] = [change('start', 'host 1\nfailed\nstart'), change('start', 'start\nhost 2\nfailed')];
  expect(withSharedLinesOnce(table, ours, theirs.after, () => [ours, theirs])).toBe(ours);
});
