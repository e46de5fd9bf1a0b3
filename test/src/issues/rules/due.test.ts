import { expect, test } from 'vitest';
import { isOverdue } from '../../../../src/issues/rules/due.js';
import { fieldText } from '../../../../src/issues/views/field-text.js';
import { issue } from '../../../support/records.js';

const NOON = new Date(2026, 2, 10, 12);
const shown = (name, value) => fieldText(issue(1, { [name]: value }) as never, { name } as never, NOON);

test.each([
  ['2026-03-09', true],
  ['2026-03-10', false],
  ['2026-03-10 11:59', true],
  ['2026-03-10T12:01', false],
  ['2026-03-08T23:00:00.123456789-08:00', true],
  ['2026-03-12T00:00:00+0100', false],
  ['0001-01-01T00:00:00Z', false],
  ['2026-13-01', false],
  ['sprint 3', false],
  [7, false],
  [undefined, false],
])('at noon on 10 March, due %j is overdue: %s', (due_at, expected) => {
  expect(isOverdue({ status: 'open', due_at } as never, NOON)).toBe(expected);
});

test('a closed issue is never overdue', () => {
  expect(isOverdue({ status: 'closed', due_at: '2020-01-01' }, NOON)).toBe(false);
});

test.each([
  ['due_at', '2026-03-09', '2026-03-09 (overdue)'],
  ['due_at', new Date(2026, 2, 11, 9, 30).toISOString(), '2026-03-11 09:30'],
  ['due_at', { on: 1 }, '{"on":1}'],
  ['due_at', null, ''],
  ['estimated_minutes', 0, '0m'],
  ['estimated_minutes', 90, '1h30m'],
  ['estimated_minutes', 2400, '40h'],
  ['estimated_minutes', 4320, '3d'],
  ['estimated_minutes', 'a while', 'a while'],
  ['external_ref', 7, '7'],
])('%s of %j is shown as "%s"', (name, value, text) => {
  expect(shown(name, value)).toBe(text);
});
