// When an issue is due. The web page bundles this file, so it must reach nothing of Node's.
import type { Issue } from '../../model/issue-types.js';

const DAY_OR_TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:?\d\d)?))?$/i;

/** Not closed, and past its time. One that is due on a day has all of that day, in the reader's zone. */
export function isOverdue({ status, due_at: due }: Pick<Issue, 'status' | 'due_at'>, now = new Date()): boolean {
  return status !== 'closed' && (deadlineOf(due) ?? Infinity) < now.getTime();
}

/** The last moment that is in time, in Unix milliseconds. A file may hold anything, and what is no date has none. */
export function deadlineOf(due: unknown): number | undefined {
  const [, day, time = '23:59:59.999'] = (typeof due === 'string' && DAY_OR_TIME.exec(due)) || [];
  // Go writes a time that was never set as the year 1.
  if (day === undefined || day.startsWith('0001')) return undefined;
  const deadline = Date.parse(`${day}T${time.toUpperCase()}`);
  return Number.isNaN(deadline) ? undefined : deadline;
}
