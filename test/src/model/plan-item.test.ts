import { expect, test } from 'vitest';
import { mergeJsonl } from '../../../src/api/merge-jsonl.js';
import { issue, time, toJsonl } from '../../support/records.js';

test.each([
  ["a plan's task", [], { plan_item: { plan: 'SL-000009', position: 1 } }],
  ['any other issue', ['created_at'], {}],
])('when both sides made %s at different times, the conflicts are in %j', (_, expected, fields) => {
  const [ours, theirs] = [1, 2].map((second) => toJsonl([issue(1, { ...fields, created_at: time(second) })]));
  expect(mergeJsonl({ base: '', ours, theirs }).conflicts.map(({ field }) => field)).toEqual(expected);
});
