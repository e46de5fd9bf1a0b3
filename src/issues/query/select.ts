import type { Placed } from '../../../merge/table.js';
import type { Tree } from '../../../sync/records/tree.js';
import { ISSUES } from '../../model/layout.js';
import type { Project } from '../../project/project.js';
import { invalidField } from '../../text/errors.js';
import { type Externals, loadExternals, openBlockers } from '../rules/blockers.js';
import { buildTests, valuesOf } from './filter.js';
import { issueOf } from './find.js';
import type { Issue, IssueFilter } from '../../model/issue-types.js';
import {
  noticeEmptyBranchSpec,
  noticeUnknownAssignees,
  noticeUnknownSpecs,
  noticeUnknownValues,
} from './empty-result-hints.js';
import { Readiness } from '../rules/readiness.js';
import { unclosedIssues } from './unclosed.js';
import { branchSpec } from '../rules/values.js';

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
  const { paths, narrow } = selectionOf(source, filter);
  const inScope = new Set(paths);
  const rows = onlyUnclosed
    ? [...unclosedIssues(source.tree).values()].filter(({ path }) => inScope.has(path))
    : [...source.tree.rows(ISSUES, paths)];
  return narrow?.(rows) ?? rows;
}

/** The files that a filter chooses, and how to narrow their rows down, unless it takes them all. */
export function selectionOf(
  source: IssueSource,
  filter: IssueFilter,
): { paths: string[]; narrow?: (rows: Placed[]) => Placed[] } {
  const { project, tree } = source;
  const paths = pathsInScope(source, filter);
  const tests = buildTests(project, tree, filter);
  const readiness = new Readiness(source);
  if (filter.blocked) tests.push((issue) => isBlocked(source, issue));
  if (filter.deferred) tests.push((issue) => readiness.isDeferred(issue));
  if (tests.length === 0) return { paths };
  const narrow = (rows: Placed[]): Placed[] => {
    noticeUnknownAssignees(project, filter, rows);
    noticeUnknownValues(project, filter, rows);
    return rows.filter((placed) => tests.every((test) => test(issueOf(placed))));
  };
  return { paths, narrow };
}

export function isBlocked({ tree, externals }: IssueSource, issue: Issue): boolean {
  return issue.status !== 'closed' && openBlockers(tree, externals, issue).length > 0;
}

function pathsInScope({ project, tree }: IssueSource, filter: IssueFilter): string[] {
  const { layout } = project;
  const paths = tree.paths(ISSUES);
  const named = valuesOf(filter.spec);
  const ofBranch = named.length > 0 || filter.all ? undefined : branchSpec(project);
  const wanted = ofBranch === undefined ? named : [ofBranch];
  if (wanted.length === 0) return paths;
  const bad = named.find((spec) => layout.specAt(layout.issuesPath(spec)) === undefined);
  if (bad !== undefined) throw invalidField('spec', `spec must be a name such as 010-login; got "${bad}".`);
  const known = paths.filter((path) => tree.entries.get(path)?.size !== 0).flatMap((path) => layout.specAt(path) ?? []);
  noticeUnknownSpecs(project, named, known);
  if (ofBranch !== undefined && known.length > 0 && !known.includes(ofBranch)) noticeEmptyBranchSpec(project, ofBranch);
  return paths.filter((path) => wanted.some((spec) => spec === layout.specAt(path)));
}
