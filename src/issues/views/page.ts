// One screenful of a list, with what helps to choose among its issues.
import { fieldOf } from '../../../merge/codec/json.js';
import type { JsonObject } from '../../../merge/types.js';
import { hasLapsed } from '../../model/claims.js';
import { fieldCalled, ISSUE_FIELDS } from '../../model/issue-fields.js';
import type { BlockedIssue, Issue, IssueFilter } from '../../model/issue-types.js';
import { openQuestions, submissionOf } from '../../model/team.js';
import type { Project } from '../../project/project.js';
import { invalidField } from '../../text/errors.js';
import { splitList } from '../../text/input.js';
import { closestName } from '../../text/suggest.js';
import { openIssues } from '../query/select.js';
import { openBlockers } from '../rules/blockers.js';
import { briefOf } from './brief.js';
import { childrenOfEach } from '../query/children.js';
import { progressOf } from './plan/epics.js';
import { findListed } from '../query/list.js';
import { arrange } from '../query/order.js';
import { Readiness } from '../rules/readiness.js';
import { matchIn } from '../query/search.js';
import type { IssuePage, PageRequest, PageRow } from './types.js';

const KNOWN_FIELDS = ISSUE_FIELDS.map(({ name }) => name);
// People also ask for `type` or `spec`.
const FIELDS_BY_LABEL = new Map(ISSUE_FIELDS.map(({ name, label }) => [label.toLowerCase(), name]));

export async function issuePage(project: Project, request: PageRequest): Promise<IssuePage> {
  const { view, words = '', withMarks } = request;
  const source = await openIssues(project, request.asOf);
  const readiness = new Readiness(source);
  const { found, total } = findListed(source, request);
  const shown = arrange(found, request);
  const shape = shaper(project, request, found);
  const mayHaveChildren = (issue: Issue): boolean =>
    issue.issue_type === 'epic' || issue.issue_type === 'feature' || readiness.openChildren(issue).length > 0;
  const children = withMarks
    ? childrenOfEach(source.tree, new Set(shown.filter(mayHaveChildren).map(({ id }) => id)))
    : undefined;
  const rows = shown.map((issue) => {
    const row: PageRow = { record: shape(issue) };
    if (view === 'blocked') row.waits_for = readiness.blockers(issue);
    if (view === 'directly-blocked') row.waits_for = openBlockers(source.tree, source.externals, issue);
    if (view === 'search') row.match = matchIn(issue, words);
    if (!children) return row;
    const own = children.get(issue.id);
    row.progress = own && progressOf(own);
    row.is_blocked = readiness.isBlocked(issue);
    row.is_deferred = readiness.isDeferred(issue);
    row.is_in_review = submissionOf(issue) !== undefined;
    row.has_lapsed = hasLapsed(issue, new Date());
    row.has_question = openQuestions(issue).length > 0;
    return row;
  });
  return { rows, total };
}

/** The whole records of a page, as the library's lists give them. */
export async function listIssues(project: Project, request: PageRequest): Promise<Issue[]> {
  return (await issuePage(project, { ...request, full: true })).rows.map(({ record }) => record as Issue);
}

export async function blockedIssues(project: Project, filter: IssueFilter): Promise<BlockedIssue[]> {
  const { rows } = await issuePage(project, { ...filter, view: 'directly-blocked', full: true });
  return rows.map(({ record, waits_for: blockers = [] }) => ({ issue: record as Issue, blocked_by: blockers }));
}

function shaper(project: Project, { full, fields }: PageRequest, issues: Issue[]): (issue: Issue) => JsonObject {
  if (fields === undefined) return full ? (issue) => issue : briefOf;
  const names = splitList(fields);
  if (names.length === 0) throw invalidField('fields', 'fields names no field.', 'Write it as --fields id,title.');
  const isStored = (name: string): boolean => issues.some((issue) => Object.hasOwn(issue, name));
  const sources = names.map(
    (name) => [name, isStored(name) ? name : (FIELDS_BY_LABEL.get(name) ?? fieldCalled(name)?.name ?? name)] as const,
  );
  // Records may have fields of their own, so a name that none of these has is no error.
  for (const [name] of sources.filter(([, field]) => !KNOWN_FIELDS.includes(field) && !isStored(field))) {
    const meant = closestName(name, KNOWN_FIELDS);
    const hint = meant === undefined ? '`--full --json` shows every field.' : `Did you mean ${meant}?`;
    project.warn(`None of these issues has the field ${name}.`, hint);
  }
  return (issue) => Object.fromEntries(sources.map(([name, field]) => [name, fieldOf(issue, field) ?? null]));
}
