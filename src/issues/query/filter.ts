// What each filter of a list means. Several values of one filter are a union, and different filters must all hold.
import { fieldOf, stringsOf, textOf } from '../../../merge/codec/json.js';
import { groupByEach } from '../../../merge/multimap.js';
import type { Json } from '../../../merge/types.js';
import { requireDate } from '../../../sync/history/date.js';
import type { Tree } from '../../../sync/records/tree.js';
import { fieldCalled } from '../../model/issue-fields.js';
import { type Issue, ISSUE_TYPES, type IssueFilter, type OneOrMany, STATUSES } from '../../model/issue-types.js';
import { ISSUES } from '../../model/layout.js';
import { submissionOf } from '../../model/team.js';
import type { Project } from '../../project/project.js';
import { parseChoice, splitList } from '../../text/input.js';
import { parseSpan } from '../../text/span.js';
import { findIssue } from './find.js';
import { isOverdue } from '../rules/due.js';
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

export function statusesOf({ status, closed, closedSince }: IssueFilter): string[] {
  const named = valuesOf(status).map((value) => parseChoice('status', value, STATUSES));
  return closed || (closedSince !== undefined && named.length === 0) ? [...named, 'closed'] : named;
}

export function isUntouchedFor(issue: Issue, days: number): boolean {
  return issue.status !== 'closed' && lastChange(issue) <= Date.now() - days * DAY;
}

/** A test for each filter but the spec, which chooses files, and `blocked` and `deferred`, which need a rule. */
export function buildTests(project: Project, tree: Tree, filter: IssueFilter): Test[] {
  const now = new Date();
  const stale = daysOf(filter.stale);
  const [since, closedSince] = [filter.since, filter.closedSince].map((date) =>
    date === undefined ? undefined : requireDate(date, 'start').getTime(),
  );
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
    closedSince !== undefined && ((issue) => issue.status === 'closed' && closingTime(issue) >= closedSince),
    filter.overdue === true && ((issue) => isOverdue(issue, now)),
    filter.inReview === true && ((issue) => submissionOf(issue) !== undefined),
    ...Object.entries(filter.where ?? {}).map(
      ([name, wanted]) => wanted !== undefined && anyOf(textsOf(wanted), valuesUnder(name)),
    ),
  ];
  return tests.filter((test) => test !== false);
}

/** Reads a field for `--where`: `type` will do for `issue_type`, and a list counts by its items. */
export function valuesUnder(name: string): (issue: Issue) => string[] {
  const meant = fieldCalled(name)?.name ?? name;
  return (issue) => textsOf(fieldOf(issue, name) ?? fieldOf(issue, meant));
}

/** No value at all is the one text ''. */
export function textsOf(value: Json | undefined): string[] {
  return Array.isArray(value) && value.length > 0 ? value.map(textOf) : [Array.isArray(value) ? '' : textOf(value)];
}

function daysOf(stale: IssueFilter['stale']): number | undefined {
  return typeof stale === 'string' ? (parseSpan('stale', stale) * 1000) / DAY : stale;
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

/** An issue that was closed in a file may have no `closed_at`. */
function closingTime(issue: Issue): number {
  return Date.parse(textOf(issue.closed_at)) || lastChange(issue);
}
