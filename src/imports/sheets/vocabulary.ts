// What other trackers call our statuses, priorities and types.
import type { IssueStatus, IssueType } from '../../model/issue-types.js';
import { fold } from './columns.js';

const PARKED = 'on hold, deferred, parked, postponed, icebox, someday';
const DROPPED =
  "canceled, cancelled, duplicate, won't do, won't fix, not planned, rejected, declined, invalid, obsolete";

const STATUS_WORDS = byWord<IssueStatus>([
  ['open', `open, opened, new, to do, backlog, triage, reopened, ready, planned, not started, unstarted, ${PARKED}`],
  ['open', 'selected for development, blocked, waiting, pending, no status'],
  ['in_progress', 'in progress, started, doing, active, wip, in development, in review, review, code review'],
  ['in_progress', 'under review, in testing, testing, in qa, qa'],
  ['closed', `closed, done, resolved, complete, completed, finished, fixed, merged, shipped, released, ${DROPPED}`],
]);
const PRIORITY_WORDS = byWord([
  [0, 'highest, urgent, blocker, critical'],
  [1, 'high, major'],
  [2, 'medium, normal, no priority, none'],
  [3, 'low, minor'],
  [4, 'lowest, trivial'],
]);
const TYPE_WORDS = byWord<IssueType>([
  ['epic', 'epic, initiative'],
  ['feature', 'feature, story, user story, new feature, feature request, improvement, enhancement'],
  ['task', 'task, sub-task, chore, issue, draft issue'],
  ['bug', 'bug, defect, incident'],
]);
const REMARKS = byWord([
  ['parked', PARKED],
  ['dropped', DROPPED],
]);

export function statusNamed(word: string): IssueStatus | undefined {
  return STATUS_WORDS.get(fold(word));
}

export function isParked(status: string): boolean {
  return REMARKS.get(fold(status)) === 'parked';
}

/** Closed without being done. */
export function isDropped(status: string): boolean {
  return REMARKS.get(fold(status)) === 'dropped';
}

/** Also 1, P1, a spreadsheet's 1.0, and "P1 - High". */
export function priorityNamed(word: string): number | undefined {
  const digit = /^p?([0-5])(?:[.,]0+)?(?:e\+?0+)?(?:$|\s*[-:(]\s*\p{L}|\s+\p{L})/iu.exec(word.normalize('NFKC'))?.[1];
  return digit === undefined ? PRIORITY_WORDS.get(fold(word)) : Number(digit);
}

export function typeNamed(word: string): IssueType | undefined {
  return TYPE_WORDS.get(fold(word));
}

function byWord<T>(groups: readonly (readonly [T, string])[]): Map<string, T> {
  return new Map(groups.flatMap(([value, words]) => words.split(', ').map((word) => [fold(word), value] as const)));
}
