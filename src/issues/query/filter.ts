// What each filter of a list means. Several values of one filter are a union, and different filters must all hold.
import { stringsOf, textOf } from '../../../merge/codec/json.js';
import { groupByEach } from '../../../merge/multimap.js';
import { requireDate } from '../../../sync/history/date.js';
import type { Tree } from '../../../sync/records/tree.js';
import { type Issue, ISSUE_TYPES, type IssueFilter, type OneOrMany, STATUSES } from '../../model/issue-types.js';
import { ISSUES } from '../../model/layout.js';
import type { Project } from '../../project/project.js';
import { parseChoice, splitList } from '../../text/input.js';
import { findIssue } from './find.js';
import { isMe, parsePriority } from '../rules/values.js';

type Test = (issue: Issue) => boolean;

const DAY = 86_400_000;

/** The values of one filter. An empty one stays, so that `--status "$UNSET"` is refused and not passed over. */
export function valuesOf(given: OneOrMany<string | number> | undefined): string[] {
  return [given ?? []].flat().flatMap((value) => {
    const parts = splitList([String(value)]);
    return parts.length > 0 ? parts : [''];
  });
}

export function statusesOf({ status, closed }: IssueFilter): string[] {
  const named = valuesOf(status).map((value) => parseChoice('status', value, STATUSES));
  return closed ? [...named, 'closed'] : named;
}

export function isUntouchedFor(issue: Issue, days: number): boolean {
  return issue.status !== 'closed' && lastChange(issue) <= Date.now() - days * DAY;
}

/** A test for each filter but the spec, which chooses files, and `blocked` and `deferred`, which need a rule. */
export function buildTests(project: Project, tree: Tree, filter: IssueFilter): Test[] {
  const { stale } = filter;
  const since = filter.since === undefined ? undefined : requireDate(filter.since, 'start').getTime();
  const types = valuesOf(filter.type).map((type) => parseChoice('type', type, ISSUE_TYPES));
  const priorities = valuesOf(filter.priority).map((priority) => String(parsePriority(priority)));
  const labels = splitList(filter.labels);
  const tests: (Test | false)[] = [
    anyOf(statusesOf(filter), (issue) => [textOf(issue.status)]),
    anyOf(types, (issue) => [textOf(issue.issue_type)]),
    anyOf(priorities, (issue) => [textOf(issue.priority)]),
    anyOf(assigneesOf(project, filter), (issue) => [textOf(issue.assignee).toLowerCase()]),
    anyOf(splitList(filter.anyLabels), (issue) => stringsOf(issue.labels)),
    anyOf(parentsOf(tree, filter), (issue) => stringsOf(issue.parentId)),
    labels.length > 0 && ((issue) => labels.every((label) => stringsOf(issue.labels).includes(label))),
    filter.orphaned === true && ((issue) => issue.issue_type !== 'epic' && !issue.parentId),
    since !== undefined && ((issue) => lastChange(issue) >= since),
    stale !== undefined && ((issue) => isUntouchedFor(issue, stale)),
  ];
  return tests.filter((test) => test !== false);
}

function anyOf(wanted: readonly string[], valuesIn: (issue: Issue) => string[]): Test | false {
  const set = new Set(wanted);
  return set.size > 0 && ((issue) => valuesIn(issue).some((value) => set.has(value)));
}

/** A name may hold a comma, as "Lee, Ann" does, so each value also counts whole. */
function assigneesOf({ store }: Project, { assignee, mine }: IssueFilter): string[] {
  const names = [...[assignee ?? []].flat(), ...valuesOf(assignee), ...(mine ? ['@me'] : [])];
  return names.map((name) => (isMe(name) ? store.identity.actor() : name).toLowerCase());
}

function parentsOf(tree: Tree, { parent, recursive }: IssueFilter): string[] {
  const parents = new Set(valuesOf(parent).map((id) => findIssue(tree, id).issue.id));
  if (!recursive || parents.size === 0) return [...parents];
  const children = groupByEach(tree.rowsMentioning(ISSUES, 'parentId'), ({ row }) => stringsOf(row.value.parentId));
  for (const id of parents) for (const { row } of children.get(id) ?? []) parents.add(row.id);
  return [...parents];
}

function lastChange(issue: Issue): number {
  return Date.parse(textOf(issue.updated_at ?? issue.created_at));
}
