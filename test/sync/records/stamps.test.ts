import { expect, test } from 'vitest';
import { withNewStamp } from '../../../sync/records/stamps.js';
import { at, ISSUES, placed } from '../../support/lines.js';
import { time } from '../../support/records.js';

const stampOf = (made, from, now?, table = ISSUES) => withNewStamp(table, made, from, now).row.value.updated_at;

test('a merged version is a millisecond after the latest of its sources, alike on every clone', () => {
  const [made, sources] = [at(9, { priority: 0 }), [at(9), at(4)]];
  const stamp = stampOf(made, sources);
  expect(Date.parse(stamp)).toBe(Date.parse(time(9)) + 1);
  expect(stampOf(made, sources.toReversed())).toBe(stamp);
  expect(stampOf(at(9, { priority: 1 }), sources)).not.toBe(stamp);
});

test.each([
  [20, 20],
  [3, 9.001],
])('with a clock at second %i, a version made from second 9 is at %f', (now, stamp) =>
  expect(Date.parse(stampOf(at(9), [at(9)], new Date(time(now))))).toBe(Date.parse(time(stamp))),
);

test.each([
  ['a table with times and a clock', true, new Date(time(5)), time(5)],
  ['a table with times and no clock', true, undefined, undefined],
  ['another table', false, new Date(time(5)), undefined],
])('a row with no stamp, in %s', (_, isTimed, now, stamp) => {
  const row = placed({ id: 'row' });
  expect(stampOf(row, [row], now, { ...ISSUES, isTimed })).toBe(stamp);
});
