// A short field as people read it. The web page bundles this file, so it must reach nothing of Node's.
import type { IssueField } from '../../model/issue-fields.js';
import type { Issue } from '../../model/issue-types.js';
import { formatSpan } from '../../text/span.js';
import { deadlineOf, isOverdue } from '../rules/due.js';

const MINUTES_IN_A_DAY = 1440;

/** For a view of one issue: `2027-03-01 (overdue)`, `1h30m`. It is not escaped, and is '' where there is no value. */
export function fieldText(issue: Issue, { name }: IssueField, now = new Date()): string {
  if (name !== 'due_at') return formText(issue, { name });
  return `${dueText(issue.due_at)}${isOverdue(issue, now) ? ' (overdue)' : ''}`;
}

/** For a form: as one would type it. */
export function formText(issue: Issue, { name }: Pick<IssueField, 'name'>): string {
  const value = issue[name];
  if (name === 'due_at') return dueText(value);
  return name === 'estimated_minutes' ? estimateText(value) : plainText(value);
}

/** A day as it is, and a time to the minute in the reader's zone. */
export function dueText(due: unknown): string {
  const deadline = deadlineOf(due);
  if (deadline === undefined || !plainText(due).includes(':')) return plainText(due);
  const local = new Date(deadline - new Date(deadline).getTimezoneOffset() * 60_000);
  return local.toISOString().replace(/T(\d\d:\d\d).*/, ' $1');
}

/** Forty hours of work are not "1d16h", so only whole days are called days. */
export function estimateText(minutes: unknown): string {
  if (typeof minutes !== 'number' || !Number.isInteger(minutes) || minutes < 0) return plainText(minutes);
  if (minutes > 0 && minutes % MINUTES_IN_A_DAY === 0) return formatSpan(minutes * 60);
  const [hours, rest] = [Math.floor(minutes / 60), minutes % 60];
  return `${hours > 0 ? `${hours}h` : ''}${rest > 0 || hours === 0 ? `${rest}m` : ''}`;
}

function plainText(value: unknown): string {
  const items = [value ?? []].flat();
  return items.map((item) => (typeof item === 'string' ? item : JSON.stringify(item))).join(', ');
}
