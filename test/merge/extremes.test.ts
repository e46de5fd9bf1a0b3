import { expect, test } from 'vitest';
import { instantAfter } from '../../merge/instant.js';
import { merge } from '../support/merge.js';
import { issue, time } from '../support/records.js';

test('two edits that together pass the limit of a line leave the newer record, and the other as a conflict', () => {
  const large = 'x'.repeat(9 * 2 ** 20);
  const [ours, theirs] = [issue(1, { a: large, updated_at: time(1) }), issue(1, { b: large, updated_at: time(2) })];
  const { records, conflicts } = merge([issue(1)], [ours], [theirs]);
  expect([records[0].a, records[0].b.length]).toEqual([undefined, large.length]);
  expect(conflicts.map(({ path, kept }) => [path, kept])).toEqual([[[], 'theirs']]);
  expect(conflicts[0].ours).toEqual(ours);
});

test('the time after the last readable one stays readable', () => {
  const last = '9999-12-31T23:59:59.999999Z';
  expect(instantAfter(last, new Date())).toBe(last);
});

test('two clocks that are behind a record give it different times, both in the next millisecond', () => {
  const [first, second] = [time(1), time(2)].map((now) => instantAfter(time(9), new Date(now)));
  expect(first).not.toBe(second);
  expect([first, second].map(Date.parse)).toEqual([1, 1].map((step) => Date.parse(time(9)) + step));
});
