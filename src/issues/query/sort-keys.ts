// What each key of `--sort` means. The web page bundles this file, so it must reach nothing of Node's.
import { textOf } from '../../../merge/codec/json.js';
import { compareText } from '../../../merge/equality.js';
import { parseInstant } from '../../../merge/instant.js';
import type { Issue } from '../../model/issue-types.js';
import { nameKey } from '../../text/name-key.js';
import { deadlineOf } from '../rules/due.js';

type Key = number | bigint | string;

const STATUS_ORDER = ['in_progress', 'open', 'closed'];
const newestFirst = (time: unknown): bigint => -(parseInstant(textOf(time)) ?? 0n);

export const SORT_KEYS = {
  priority: (issue) => Number(textOf(issue.priority)) || 0,
  created: (issue) => newestFirst(issue.created_at),
  updated: (issue) => newestFirst(issue.updated_at),
  closed: (issue) => newestFirst(issue.closed_at),
  due: (issue) => deadlineOf(issue.due_at) ?? Infinity,
  estimate: ({ estimated_minutes: minutes }) => (typeof minutes === 'number' ? minutes : Infinity),
  status: (issue) => STATUS_ORDER.indexOf(issue.status),
  title: (issue) => textOf(issue.title).toLowerCase(),
  type: (issue) => textOf(issue.issue_type),
  assignee: (issue) => nameKey(textOf(issue.assignee)),
  spec: (issue) => textOf(issue.spec_context),
  id: (issue) => issue.id,
} satisfies Record<string, (issue: Issue) => Key>;

export type SortKey = keyof typeof SORT_KEYS;

/** By each key in turn. Past times go newest first. Ties keep their order. */
export function sortByKeys(issues: readonly Issue[], keys: readonly { key: SortKey; isReversed: boolean }[]): Issue[] {
  const steps = keys.map(({ key, isReversed }) => ({ keyOf: SORT_KEYS[key], direction: isReversed ? -1 : 1 }));
  return issues
    .map((issue) => ({ issue, values: steps.map(({ keyOf }): Key => keyOf(issue)) }))
    .toSorted((first, second) => {
      for (let index = 0; index < steps.length; index++) {
        const order = compareKeys(first.values[index] ?? 0, second.values[index] ?? 0);
        if (order !== 0) return order * (steps[index]?.direction ?? 1);
      }
      return 0;
    })
    .map(({ issue }) => issue);
}

export function compareKeys(first: Key, second: Key): number {
  if (typeof first === 'string' && typeof second === 'string') return compareText(first, second);
  return Number(first > second) - Number(first < second);
}
