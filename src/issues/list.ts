import { realpathSync } from 'node:fs';
import { relative, sep } from 'node:path';
import { stringsOf, textOf } from '../../merge/codec/json.js';
import type { Placed } from '../../merge/table.js';
import type { Tree } from '../../sync/records/tree.js';
import { invalid, parseChoice, splitList } from '../text/input.js';
import { ISSUES } from '../model/layout.js';
import type { Project } from '../project/project.js';
import { type Externals, loadExternals, openBlockers } from './blockers.js';
import { issueOf } from './find.js';
import { type BlockedIssue, type Issue, ISSUE_TYPES, type IssueFilter, STATUSES } from '../model/issue-types.js';
import { byUrgency } from './order.js';
import { isDeferred, isOwn, Readiness } from './readiness.js';
import { unclosedIssues } from './unclosed.js';
import { branchSpec, parsePriority } from './values.js';

/** The ledger as a query sees it. */
export interface IssueSource {
  project: Project;
  tree: Tree;
  externals: Externals;
}

export async function openIssues(project: Project, asOf?: string): Promise<IssueSource> {
  const tree = await project.read(asOf);
  return { project, tree, externals: await loadExternals(project, tree) };
}

/** In file order. The limit is left to the caller, who may sort first. */
export function selectIssues(source: IssueSource, filter: IssueFilter, { onlyUnclosed = false } = {}): Placed[] {
  const { project, tree } = source;
  const spec = filter.spec ?? (filter.all ? undefined : branchSpec(project));
  const paths = tree.paths(ISSUES).filter((path) => spec === undefined || project.layout.specAt(path) === spec);
  if (filter.spec !== undefined && project.layout.specAt(project.layout.issuesPath(filter.spec)) === undefined)
    throw invalid(`spec must be a name such as 010-login; got "${filter.spec}".`);
  const tests = buildTests(source, filter);
  const inScope = new Set(paths);
  const rows = onlyUnclosed
    ? [...unclosedIssues(tree).values()].filter(({ path }) => inScope.has(path))
    : [...tree.rows(ISSUES, paths)];
  return rows.filter((placed) => tests.every((test) => test(issueOf(placed))));
}

export async function listIssues(project: Project, filter: IssueFilter = {}): Promise<Issue[]> {
  return selectIssues(await openIssues(project, filter.asOf), withDirectoryLabel(project, filter))
    .slice(0, filter.limit)
    .map(issueOf);
}

export async function readyIssues(project: Project, filter: IssueFilter = {}): Promise<Issue[]> {
  return findReady(await openIssues(project, filter.asOf), withDirectoryLabel(project, filter)).slice(0, filter.limit);
}

/** Best first: by priority, then the oldest. */
export function findReady(source: IssueSource, filter: IssueFilter): Issue[] {
  return byUrgency(
    selectIssues(source, filter, { onlyUnclosed: true })
      .map(issueOf)
      .filter((issue) => !isBlocked(source, issue) && !isDeferred(issue)),
  );
}

/** What the actor could start now: their own first, then by priority and age. The limit is left to the caller. */
export function findStartable(source: IssueSource, filter: IssueFilter, actor: string): Issue[] {
  const readiness = new Readiness(source);
  const unclosed = selectIssues(source, filter, { onlyUnclosed: true }).map(issueOf);
  const ready = byUrgency(unclosed.filter((issue) => readiness.isReady(issue, actor)));
  return [...ready.filter((issue) => isOwn(issue, actor)), ...ready.filter((issue) => !isOwn(issue, actor))];
}

export async function blockedIssues(project: Project, filter: IssueFilter = {}): Promise<BlockedIssue[]> {
  const source = await openIssues(project, filter.asOf);
  const issues = byUrgency(selectIssues(source, { ...filter, blocked: true }, { onlyUnclosed: true }).map(issueOf));
  return issues
    .slice(0, filter.limit)
    .map((issue) => ({ issue, blocked_by: openBlockers(source.tree, source.externals, issue) }));
}

export function isBlocked({ tree, externals }: IssueSource, issue: Issue): boolean {
  return issue.status !== 'closed' && openBlockers(tree, externals, issue).length > 0;
}

/** In a folder that `directory.labels` names, its label is the default filter. The deepest folder wins. */
export function withDirectoryLabel({ settings, repo, cwd, notify }: Project, filter: IssueFilter): IssueFilter {
  const entries = Object.entries(settings['directory.labels']);
  if (entries.length === 0 || filter.labels) return filter;
  const here = `${relative(repo.root, realpathSync(cwd)).split(sep).join('/')}/`;
  const matches = entries.filter(([folder]) => here.startsWith(`${folder.replace(/^\.?\/|\/$/g, '')}/`));
  const label = matches.toSorted(([first], [second]) => second.length - first.length)[0]?.[1];
  if (label === undefined) return filter;
  notify({ level: 'info', message: `Only issues labelled ${label}, as directory.labels says for this folder.` });
  return { ...filter, labels: [label] };
}

function buildTests(source: IssueSource, filter: IssueFilter): ((issue: Issue) => boolean)[] {
  const equals = (field: string, value: string | number) => (issue: Issue) => textOf(issue[field]) === String(value);
  return [
    filter.status !== undefined && equals('status', parseChoice('status', filter.status, STATUSES)),
    filter.type !== undefined && equals('issue_type', parseChoice('type', filter.type, ISSUE_TYPES)),
    filter.priority !== undefined && equals('priority', parsePriority(filter.priority)),
    filter.assignee !== undefined && equals('assignee', filter.assignee),
    ...splitList(filter.labels).map((label) => (issue: Issue) => stringsOf(issue.labels).includes(label)),
    filter.orphaned === true && ((issue: Issue) => issue.issue_type !== 'epic' && !issue.parentId),
    filter.blocked === true && ((issue: Issue) => isBlocked(source, issue)),
  ].filter((test) => test !== false);
}
