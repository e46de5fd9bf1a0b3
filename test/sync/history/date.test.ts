import { expect, test } from 'vitest';
import { parseDate } from '../../../sync/history/date.js';

test.each([
  ['1w', 168],
  ['36h', 36],
  ['2 days ago', 48],
  ['2.days.ago', 48],
  ['5400s', 1.5],
  ['1h30m', 1.5],
  ['1.5d', 36],
  ['3x', undefined],
  ['3ms', undefined],
  ['1h30', undefined],
])('%s is %s hours ago', (text, hours) => {
  const now = new Date('2026-03-01T00:00Z');
  expect(parseDate(text, 'start', now)).toEqual(hours && new Date(now.getTime() - hours * 3_600_000));
});
