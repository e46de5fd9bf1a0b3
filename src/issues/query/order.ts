import { textOf } from '../../../merge/codec/json.js';
import { compareText } from '../../../merge/equality.js';
import { millisecondsOf, parseInstant } from '../../../merge/instant.js';
import type { Issue, IssueFilter } from '../../model/issue-types.js';
import { type PlanItem, planItemOf } from '../../model/plan-item.js';
import { parseChoice, splitList } from '../../text/input.js';
import { deadlineOf } from '../rules/due.js';

type Key = number | bigint | string;

const STATUS_ORDER = ['in_progress', 'open', 'closed'];
const newestFirst = (time: unknown): bigint => -(parseInstant(textOf(time)) ?? 0n);

const KEYS = {
  priority: (issue) => Number(textOf(issue.priority)) || 0,
  created: (issue) => newestFirst(issue.created_at),
  updated: (issue) => newestFirst(issue.updated_at),
  closed: (issue) => newestFirst(issue.closed_at),
  due: (issue) => deadlineOf(issue.due_at) ?? Infinity,
  status: (issue) => STATUS_ORDER.indexOf(issue.status),
  title: (issue) => textOf(issue.title).toLowerCase(),
  type: (issue) => textOf(issue.issue_type),
  assignee: (issue) => textOf(issue.assignee).toLowerCase(),
  spec: (issue) => textOf(issue.spec_context),
  id: (issue) => issue.id,
} satisfies Record<string, (issue: Issue) => Key>;

const NAMES = Object.keys(KEYS) as (keyof typeof KEYS)[];

/** In the filter's order, if it has one, and up to its limit. */
export function arrange(issues: readonly Issue[], { sort, limit }: IssueFilter): Issue[] {
  return (sort === undefined ? issues : sortIssues(issues, [sort].flat())).slice(0, limit || undefined);
}

/** Best first: by priority, then the oldest. The issues of a plan are as old as the plan, and in its order. */
export function byUrgency(issues: readonly Issue[]): Issue[] {
  // Every list of ready work is sorted so. Milliseconds settle nearly all of it, and are far cheaper than instants.
  return issues
    .map((issue) => {
      const item = planItemOf(issue);
      return {
        issue,
        item,
        priority: KEYS.priority(issue),
        time: millisecondsOf(item?.planned_at ?? issue.created_at) ?? 0,
      };
    })
    .toSorted(
      (first, second) =>
        first.priority - second.priority ||
        first.time - second.time ||
        comparePlaces(first.item, second.item) ||
        compareCreation(first.issue, second.issue) ||
        compareText(first.issue.id, second.issue.id),
    )
    .map(({ issue }) => issue);
}

/** By each key in turn; a leading `-` turns one around. Past times go newest first. Ties keep their order. */
export function sortIssues(issues: readonly Issue[], keys: readonly string[]): Issue[] {
  const steps = splitList(keys).map((key) => ({
    keyOf: KEYS[keyNamed(key.replace(/^-/, ''))],
    direction: key.startsWith('-') ? -1 : 1,
  }));
  return issues
    .map((issue) => ({ issue, values: steps.map(({ keyOf }): Key => keyOf(issue)) }))
    .toSorted((first, second) => {
      for (let index = 0; index < steps.length; index++) {
        const order = compare(first.values[index] ?? 0, second.values[index] ?? 0);
        if (order !== 0) return order * (steps[index]?.direction ?? 1);
      }
      return 0;
    })
    .map(({ issue }) => issue);
}

function comparePlaces(first: PlanItem | undefined, second: PlanItem | undefined): number {
  return compareText(first?.plan ?? '', second?.plan ?? '') || (first?.position ?? 0) - (second?.position ?? 0);
}

function compareCreation(first: Issue, second: Issue): number {
  return first.created_at === second.created_at ? 0 : compare(KEYS.created(second), KEYS.created(first));
}

/** People also type the field's name as JSON has it: `updated_at`, `issue_type`, `spec_context`. */
function keyNamed(typed: string): keyof typeof KEYS {
  const bare = typed.toLowerCase().replace(/^issue_|_at$|_context$/, '');
  return NAMES.find((name) => name === bare) ?? parseChoice('sort', typed, NAMES);
}

function compare(first: Key, second: Key): number {
  if (typeof first === 'string' && typeof second === 'string') return compareText(first, second);
  return Number(first > second) - Number(first < second);
}
