// One screenful of a list, with what helps to choose among its issues.
import { fieldOf } from '../../../merge/codec/json.js';
import type { JsonObject } from '../../../merge/types.js';
import type { Issue, IssueFilter } from '../../model/issue-types.js';
import type { Project } from '../../project/project.js';
import { splitList } from '../../text/input.js';
import { closestName } from '../../text/suggest.js';
import { invalidField } from '../../text/invalid-field.js';
import { openBlockers } from '../rules/blockers.js';
import { briefOf } from './brief.js';
import { childrenOfEach, progressOf } from '../query/children.js';
import { statusesOf } from '../query/filter.js';
import { issueOf } from '../query/find.js';
import {
  findReady,
  findStartable,
  type IssueSource,
  openIssues,
  selectIssues,
  withDirectoryLabel,
} from '../query/list.js';
import { arrange, byUrgency, sortIssues } from '../query/order.js';
import { Readiness } from '../rules/readiness.js';
import { matchIn, rankIssues } from '../query/search.js';
import { unclosedIssues } from '../query/unclosed.js';
import type { IssuePage, PageRequest, PageRow } from './page-types.js';

const KNOWN_FIELDS = [
  'id title description status priority issue_type spec_context created_at updated_at closed_at close_reason',
  'definition_of_done blocked_by blocks related discovered_from labels assignee notes design acceptance_criteria',
  'parentId renamed_from step_type gate comments defer_until deferred claimed_at external_ref beads_migration',
].flatMap((names) => names.split(' '));

const FIELDS_BY_FLAG = new Map([
  ['type', 'issue_type'],
  ['spec', 'spec_context'],
  ['parent', 'parentId'],
  ['created', 'created_at'],
  ['updated', 'updated_at'],
]);

export async function issuePage(project: Project, request: PageRequest): Promise<IssuePage> {
  const { view, words = '', withMarks } = request;
  const source = await openIssues(project, request.asOf);
  const readiness = new Readiness(source);
  const { found, total = found.length }: { found: Issue[]; total?: number } =
    view === 'search' ? rankIssues(source, words, request) : { found: findIssuesOf(source, readiness, request) };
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
    return row;
  });
  return { rows, total };
}

function findIssuesOf(source: IssueSource, readiness: Readiness, request: PageRequest): Issue[] {
  const { project } = source;
  const { view } = request;
  const select = (filter: IssueFilter, onlyUnclosed: boolean): Issue[] =>
    selectIssues(source, filter, { onlyUnclosed }).map(issueOf);
  if (view === 'directly-blocked') return byUrgency(select({ ...request, blocked: true }, true));
  const filter = withDirectoryLabel(project, request);
  if (view === 'stored') return select(filter, false);
  if (view === 'unblocked') return findReady(source, filter);
  const everySpec = { ...filter, all: true, blocked: false };
  if (view === 'ready') {
    // Asking for someone's issues is asking what that person could start.
    // The actor's name may take asking git, and matters only if work is assigned.
    const isForActor =
      filter.assignee === undefined && [...unclosedIssues(source.tree).values()].some(({ row }) => row.value.assignee);
    return findStartable(source, everySpec, isForActor ? project.store.identity.actor() : undefined);
  }
  const isBlocked = (issue: Issue): boolean => readiness.isBlocked(issue);
  if (view === 'blocked') return byUrgency(select({ ...everySpec, recursive: true }, true).filter(isBlocked));
  const statuses = statusesOf(filter);
  const wantsClosed = statuses.length > 0 ? statuses.includes('closed') : filter.all === true;
  const issues = byUrgency(select(everySpec, !wantsClosed).filter((issue) => !filter.blocked || isBlocked(issue)));
  if (!wantsClosed) return issues;
  const closed = issues.filter(({ status }) => status === 'closed');
  return [...issues.filter(({ status }) => status !== 'closed'), ...sortIssues(closed, ['closed'])];
}

function shaper(project: Project, { full, fields }: PageRequest, issues: Issue[]): (issue: Issue) => JsonObject {
  if (fields === undefined) return full ? (issue) => issue : briefOf;
  const names = splitList(fields);
  if (names.length === 0) throw invalidField('fields', 'fields names no field.', 'Write it as --fields id,title.');
  const isStored = (name: string): boolean => issues.some((issue) => Object.hasOwn(issue, name));
  const sources = names.map((name) => [name, isStored(name) ? name : (FIELDS_BY_FLAG.get(name) ?? name)] as const);
  // Records may have fields of their own, so a name that none of these has is no error.
  for (const [name] of sources.filter(([, field]) => !KNOWN_FIELDS.includes(field) && !isStored(field))) {
    const meant = closestName(name, KNOWN_FIELDS);
    const hint = meant === undefined ? '`--full --json` shows every field.' : `Did you mean ${meant}?`;
    project.notify({ level: 'warning', message: `None of these issues has the field ${name}.`, hint });
  }
  return (issue) => Object.fromEntries(sources.map(([name, field]) => [name, fieldOf(issue, field) ?? null]));
}
