import { expect, test } from 'vitest';
import { isParked, priorityOf, statusOf, timeOf } from '../../../../src/imports/beads/values.js';

test.each([
  [{}, 'open', false],
  [{ status: 'In Progress' }, 'in_progress', false],
  [{ status: 'hooked' }, 'in_progress', false],
  [{ status: 'Done', issue_type: 'event' }, 'closed', false],
  [{ status: 'blocked' }, 'open', true],
  [{ status: 'pinned' }, 'open', true],
  [{ status: 'needs_legal' }, 'open', true],
  [{ status: 'deferred', defer_until: '2020-01-01' }, 'open', true],
  [{ status: 'deferred', defer_until: '2040-01-01' }, 'open', false],
  [{ ephemeral: true }, 'open', true],
  [{ issue_type: 'merge-request' }, 'open', true],
  [{ issue_type: 'chore' }, 'open', false],
])('%j is %s; parked with no end: %s', (record, status, parked) => {
  expect([statusOf(record), isParked(record, false, new Date('2030-01-01'))]).toEqual([status, parked]);
});

test('priorities come as numbers and as words', () => {
  expect([undefined, 'P3', 'High', 1.6, -1, 99, 'soon'].map(priorityOf)).toEqual([0, 3, 1, 2, 0, 5, 2]);
});

test.each([
  ['2025-03-01 10:00:00.5+0200', '2025-03-01T10:00:00.5+02:00'],
  ['2025-03-01 10:00:00', '2025-03-01T10:00:00Z'],
  ['2025-03-01', '2025-03-01T00:00:00Z'],
  ['2025-02-30', undefined],
  ['today', undefined],
])('the time %s is %s', (given, time) => {
  expect(timeOf(given)).toBe(time);
});
