import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { byUrgency, sortIssues } from '../../../../src/issues/query/order.js';
import { id, issue, time } from '../../../support/records.js';

const TIMES = [
  '2026-03-02T16:36:48.800207169Z',
  '2026-03-02T16:36:48.800207168Z',
  '2026-03-02T16:36:48.8009Z',
  '2026-03-03T00:36:48.8002+08:00',
  '2026-03-02 16:36:48.801+0000',
  '2026-03-02t16:36:48z',
  '2026-03-01T24:00:00.5Z',
  '1969-12-31T23:59:59.9995Z',
  '1969-12-31 23:59:59.9999Z',
  '1970-01-01T00:00:00.0001Z',
  '2026-03-02T16:36:48',
  'March 1, 2026',
  undefined,
];

test('the order of ready work is by priority, then the exact time of creation, then the id', () => {
  const fields = fc.record({ priority: fc.constantFrom(0, 1, '1', undefined), created_at: fc.constantFrom(...TIMES) });
  const property = fc.property(fc.array(fields, { maxLength: 30 }), (list) => {
    const issues = list.map((own, index) => issue(99 - index, own));
    expect(byUrgency(issues)).toEqual(sortIssues(issues, ['priority', '-created', 'id']));
  });
  fc.assert(property, { seed: 1 });
});

test.each(['born_at', '-born_at', 'issue_born', 'Born'])(
  'the error for the key %s quotes it as it was typed',
  (key) => {
    expect(() => sortIssues([], [key])).toThrow(`got "${key.replace('-', '')}"`);
  },
);

test.each(['updated', 'updated_at', 'UPDATED_AT'])('%s sorts the newest first', (key) => {
  const [old, fresh] = [issue(1), issue(2, { updated_at: '2026-03-01T00:00:00Z' })];
  expect(sortIssues([old, fresh], [key])).toEqual([fresh, old]);
});

test('the soonest due date comes first, and issues with none last', () => {
  const dates = [undefined, '2026-03-02T09:00:00+09:00', 'someday', '2026-02-27', '2026-03-02T01:00:00Z'];
  const issues = dates.map((due_at) => ({ due_at }));
  expect(sortIssues(issues, ['due'])).toEqual([3, 1, 4, 0, 2].map((at) => issues[at]));
});

test("a plan's issues keep its order within a priority, however late they were created", () => {
  const planned = (number, position, fields) =>
    issue(number, { plan_item: { plan: id(9), planned_at: time(2), position }, created_at: time(2), ...fields });
  const ordered = [
    planned(6, 3, { priority: 1 }),
    issue(5, { created_at: time(1) }),
    planned(4, 1),
    planned(3, 1.5, { created_at: time(4) }),
    planned(2, 2),
    issue(1, { created_at: time(3) }),
  ];
  expect(byUrgency(ordered.toReversed())).toEqual(ordered);
});
