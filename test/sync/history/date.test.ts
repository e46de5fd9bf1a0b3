import { expect, test } from 'vitest';
import { parseDate } from '../../../sync/history/date.js';

test.each([
  ['1w', 168],
  ['36h', 36],
  ['2 days ago', 48],
  ['3x', undefined],
])('%s is %s hours ago', (text, hours) => {
  const now = new Date('2026-03-01T00:00Z');
  expect(parseDate(text, 'start', now)).toEqual(hours && new Date(now.getTime() - hours * 3_600_000));
});
