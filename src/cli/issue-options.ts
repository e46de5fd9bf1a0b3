import { hasCode, messageOf } from '../../merge/error.js';
import { addTo } from '../../merge/multimap.js';
import { ISSUE_TYPES, STATUSES, type IssueFilter } from '../model/issue-types.js';
import { notFound } from '../text/errors.js';
import type { OptionSpec } from './command.js';
import { splitPairs } from './options.js';

export type FilterOptions = Omit<IssueFilter, 'labels' | 'anyLabels' | 'where'> &
  Partial<Record<'label' | 'everyLabel' | 'where', string[]>>;

export const ISSUE_ID = ['<id>', "the issue's id, or any unique start of it"] as const;
export const ISSUE_IDS = ['<id...>', "the issues' ids, or any unique starts of them"] as const;

export const COMMENT_HINT = 'To say why, run `sl comment ID "TEXT"`.';

// Such as SL-3f9, bd-12.1, 3f9 or ffffff, but not wont-fix, bad, 2w or 2027-03-01.
const LIKE_AN_ID = /^(?:SL-\w*|[a-z]+-[\w.-]*\d[\w.-]*|(?=.*\d)[\da-f]{3,}|[\da-f]{6})$/i;

export const SCOPE_OPTIONS: readonly OptionSpec[] = [
  ['--spec <name>', 'only this spec', 'list'],
  // A habit from `sl issue` should not be an error.
  ['--all', 'every spec, which is the default here'],
  ['-t, --type <type>', ISSUE_TYPES.join(', '), 'list'],
  ['-p, --priority <n>', '0 to 5, or P0 to P5', 'list'],
  ['--parent <id>', 'only what is under this issue', 'list'],
  ['-l, --label <label>', 'only with one of these labels', 'list'],
  ['--every-label <label>', 'only with each of these labels', 'list'],
  ['--where <key=value>', 'only with this value in that field', 'list'],
  ['--overdue', 'only those that are past their due date'],
];

export const WORK_OPTIONS: readonly OptionSpec[] = [
  ['-a, --assignee <name>', 'a name, @me, or "" for nobody', 'list'],
  ['--mine', 'only those assigned to you'],
  ['--since <date>', 'changed since a date, or 1w, 36h, yesterday'],
  ['--stale <span>', 'not closed, and unchanged for 36h, 2w or a number of days', 'days'],
  [
    '--sort <key>',
    'priority, due, estimate, created, updated, closed, status, title, type, assignee, spec or id; -key turns it around',
    'list',
  ],
  ['-n, --limit <n>', 'at most this many; 0 for no limit', 'count'],
];

export const STATUS_OPTIONS: readonly OptionSpec[] = [
  ['-s, --status <status>', STATUSES.join(', '), 'list'],
  ['--closed', 'the same as --status closed'],
  ['--closed-since <date>', 'closed since a date, or 1w, 36h, yesterday'],
  ['--in-review', 'only those whose code waits to be merged'],
  ['--blocked', 'only those that wait for an open blocker'],
  ['--deferred', 'only those that are put off'],
  ['--orphaned', 'only those without a parent, epics aside'],
];

export const FILTER_OPTIONS: readonly OptionSpec[] = [...SCOPE_OPTIONS, ...WORK_OPTIONS, ...STATUS_OPTIONS];

export function toFilter({ label, everyLabel, where, ...filter }: FilterOptions): IssueFilter {
  return { all: true, ...filter, labels: everyLabel, anyLabels: label, where: where && valuesByField(where) };
}

function valuesByField(pairs: readonly string[]): Record<string, string[]> {
  const values = new Map<string, string[]>();
  for (const [name, value] of splitPairs('--where', pairs)) addTo(values, name, value);
  return Object.fromEntries(values);
}

/** `sl close ID "a reason"` takes the reason for a second id. If that is the one not found, the hint says what to do. */
export async function explainStrayText<T>(ids: readonly string[], hint: string, result: Promise<T>): Promise<T> {
  try {
    return await result;
  } catch (error) {
    const isStray = (word: string): boolean => !LIKE_AN_ID.test(word) && messageOf(error).includes(` ${word}.`);
    if (!hasCode(error, 'NOT_FOUND') || !ids.slice(1).some(isStray)) throw error;
    throw notFound(messageOf(error), `Nothing was changed. ${hint}`);
  }
}
