import { expect, test } from 'vitest';
import { formatSpan, parseSpan, roughSpan, secondsOfSpan } from '../../../src/text/span.js';

test.each([
  ['90s', 90],
  ['30m', 1800],
  ['2h', 7200],
  ['3d', 259_200],
  ['1w', 604_800],
  ['1h30m', 5400],
  [' 1.5 Hours ', 5400],
  ['2 days 1 min', 172_860],
  ['0s', 0],
])('the span "%s" is %i seconds', (text, seconds) => {
  expect(parseSpan('for', text)).toBe(seconds);
});

test.each(['', '5', 'h', '-1h', '1mo', '1ms', '1y', '1h and more', '1,5h', '1e3s'])('"%s" is no span', (text) => {
  expect(secondsOfSpan(text)).toBeUndefined();
  expect(() => parseSpan('for', text)).toThrow(/not a span/);
});

test.each([
  [0, '0s', '0s'],
  [90, '1m30s', '1m'],
  [7200, '2h', '2h'],
  [694_800, '1w1d1h', '1w'],
])('%i seconds are written %s, or roughly %s', (seconds, exact, rough) => {
  expect([formatSpan(seconds), roughSpan(seconds), secondsOfSpan(exact)]).toEqual([exact, rough, seconds]);
});
