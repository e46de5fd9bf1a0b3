import { compareText } from '../../../merge/equality.js';
import { millisecondsOf } from '../../../merge/instant.js';
import type { Issue, IssueFilter } from '../../model/issue-types.js';
import { type PlanItem, planItemOf } from '../../model/plan-item.js';
import { parseChoice, splitList } from '../../text/input.js';
import { compareKeys, SORT_KEYS, sortByKeys, type SortKey } from './sort-keys.js';

const NAMES = Object.keys(SORT_KEYS) as SortKey[];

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
        priority: SORT_KEYS.priority(issue),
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

/** As `sl list --all` has them: the closed ones come last, the newest first. */
export function inListOrder(issues: readonly Issue[]): Issue[] {
  const urgent = byUrgency(issues);
  const closed = urgent.filter(({ status }) => status === 'closed');
  return [...urgent.filter(({ status }) => status !== 'closed'), ...sortIssues(closed, ['closed'])];
}

/** By keys as people type them. A leading `-` turns one around. */
export function sortIssues(issues: readonly Issue[], keys: readonly string[]): Issue[] {
  const steps = splitList(keys).map((key) => ({
    key: keyNamed(key.replace(/^-/, '')),
    isReversed: key.startsWith('-'),
  }));
  return sortByKeys(issues, steps);
}

function comparePlaces(first: PlanItem | undefined, second: PlanItem | undefined): number {
  return compareText(first?.plan ?? '', second?.plan ?? '') || (first?.position ?? 0) - (second?.position ?? 0);
}

function compareCreation(first: Issue, second: Issue): number {
  return first.created_at === second.created_at ? 0 : compareKeys(SORT_KEYS.created(second), SORT_KEYS.created(first));
}

/** People also type the field's name as JSON has it: `updated_at`, `issue_type`, `spec_context`. */
function keyNamed(typed: string): SortKey {
  const bare = typed.toLowerCase().replace(/^issue_|_at$|_context$/, '');
  return NAMES.find((name) => name === bare) ?? parseChoice('sort', typed, NAMES);
}
