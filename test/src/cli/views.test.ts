import { expect, test } from 'vitest';
import { changeSummary } from '../../../src/cli/views/change-summary.js';
import { fromDifference } from '../../../src/cli/views/conflicts.js';
import { section } from '../../../src/cli/views/records.js';
import { lossLines } from '../../../src/cli/views/rewritten.js';

test('a text conflict is shown from the word that differs', () => {
  const start = 'The form must refuse a password that is ';
  expect(fromDifference(`${start}short`, `${start}shared`)).toBe('…short');
});

test("a loss names issues, and only counts the ledger's own rows", () => {
  const lost = [
    { table: 'ledger/conflicts', id: 'C-0123456789', title: '', change: 'deleted' },
    { table: 'issues', id: 'SL-1', title: 'Keel', change: 'deleted' },
  ] as const;
  expect(lossLines(lost)).toEqual(['SL-1  Keel  (gone there)', 'and 1 other record']);
});

test.each([
  [0, undefined],
  [20, '  item 20'],
  [21, '  and 1 more'],
])('a section of %i items ends with %j', (count, last) => {
  const items = Array.from({ length: count }, (_, index) => `item ${index + 1}`);
  expect(section('Items', items, String).at(-1)).toBe(last);
});

test.each([
  [{ status: { from: 'open', to: 'closed' }, closed_at: { from: null, to: 'now' } }, 'closed'],
  [{ comments: { from: null, to: [{}] } }, 'commented'],
  [{ labels: { from: ['a'], to: ['b'] } }, 'labels +b -a'],
  [{ assignee: { from: null, to: 'Raj Dev' } }, 'assignee "Raj Dev"'],
  [{ notes: { from: '', to: 'x'.repeat(21) } }, 'changed notes'],
  [{ updated_at: { from: 'then', to: 'now' } }, 'edited'],
])('a sync sums up %j as %s', (fields, summary) => {
  expect(changeSummary({ author: 'ann', change: 'modified', fields })).toBe(`ann: ${summary}`);
});
