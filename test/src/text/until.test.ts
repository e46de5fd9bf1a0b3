import { expect, test } from 'vitest';
import { parseDue, parseUntil } from '../../../src/text/until.js';

const NOW = new Date(2026, 2, 1, 12);

test.each([
  ['tomorrow', new Date(2026, 2, 2)],
  ['2027-03-01', new Date(2027, 2, 1)],
  ['2027-03-01 09:30', new Date(2027, 2, 1, 9, 30)],
  ['2027-03-01T09:30:00+02:00', new Date('2027-03-01T07:30:00Z')],
  ['+3d', new Date(2026, 2, 4, 12)],
  ['90s', new Date(2026, 2, 1, 12, 1, 30)],
  ['in 1h30m', new Date(2026, 2, 1, 13, 30)],
  ['2 hours', new Date(2026, 2, 1, 14)],
])('--until %s', (text, time) => {
  expect(new Date(parseUntil(text, NOW))).toEqual(time);
});

test.each(['', 'soon', '2027-02-30', '2027-13-01', '01/02/2027', '3', '999999w', '999999999w'])(
  '--until refuses "%s"',
  (text) => {
    expect(() => parseUntil(text, NOW)).toThrow('is not a date');
  },
);

test.each([
  ['2027-03-01', '2027-03-01'],
  ['Today', '2026-03-01'],
  ['tomorrow', '2026-03-02'],
  ['2027-03-01T09:30:00.123456789+02:00', '2027-03-01T09:30:00.123456789+02:00'],
])('--due %s is stored as %s', (text, stored) => {
  expect(parseDue('due', text, NOW)).toBe(stored);
});

test('--due with a span is a time', () => {
  expect(new Date(parseDue('due', '3d', NOW))).toEqual(new Date(2026, 2, 4, 12));
});
