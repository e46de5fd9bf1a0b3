import { stringsOf } from '../../../merge/codec/json.js';
import { isEmpty } from '../../../merge/equality.js';
import { unreviewedConflicts, wholeConflict } from '../../../sync/records/conflicts/conflicts.js';
import { commentsOf } from '../../model/comments.js';
import type { Tree } from '../../../sync/records/tree.js';
import type { Issue } from '../../model/issue-types.js';
import { GO_FIELDS, LINK_FIELDS } from '../../model/issues-table.js';
import { ISSUES } from '../../model/layout.js';
import { childrenOf, progressOf } from '../query/children.js';
import type { IssueDetails, LinkedIssue } from './details-types.js';
import type { IssueSource } from '../query/list.js';
import { Readiness } from '../rules/readiness.js';
import { findIssue, issueOf } from '../query/find.js';
import { blockedIds, parseExternal, relatedIds } from '../rules/relations.js';
import { lookUpIn } from '../query/show.js';
import { checklistOf } from '../rules/status.js';

const USUAL_FIELDS = new Set<string>([
  ...GO_FIELDS,
  ...LINK_FIELDS,
  'close_reason',
  'step_type',
  'comments',
  'deferred',
  'defer_until',
]);

type Source = Pick<IssueSource, 'tree' | 'externals'>;
type Details = Omit<IssueDetails, 'commits'>;

export function detailsOf(source: Source, wanted: string): Details {
  const { issue } = findIssue(source.tree, wanted);
  return describe(source, issue, childrenOf(source.tree, issue.id), new Readiness(source));
}

/** In one pass, where looking for each issue's children would read the whole ledger again. */
export function detailsOfEach(source: Source): Details[] {
  const issues = [...source.tree.rows(ISSUES)].filter(({ row }) => !row.fault()).map(issueOf);
  const children = new Map(issues.map(({ id }): [unknown, Issue[]] => [id, []]));
  for (const issue of issues) children.get(issue.parentId)?.push(issue);
  const readiness = new Readiness(source);
  return issues.map((issue) => describe(source, issue, children.get(issue.id) ?? [], readiness));
}

function describe(source: Source, issue: Issue, children: readonly Issue[], readiness: Readiness): Details {
  const { tree } = source;
  const lookUp = lookUpIn(tree);
  const linked = (ids: string[]): LinkedIssue[] =>
    ids.map((id) => {
      const other = lookUp(id) ?? externalIssue(source, id);
      return { id, found: other ? { title: other.title, status: other.status } : null };
    });
  return {
    issue,
    checklist: checklistOf(issue),
    links: {
      parent: linked(stringsOf(issue.parentId)),
      children: linked(children.map(({ id }) => id)),
      blocked_by: linked(stringsOf(issue.blocked_by)),
      blocks: linked(blockedIds(issue, lookUp)),
      related: linked(relatedIds(issue, lookUp)),
      discovered_from: linked(stringsOf(issue.discovered_from)),
    },
    waits_for: readiness.blockers(issue),
    progress: progressOf(children),
    comments: commentsOf(issue),
    conflicts: unreviewedConflicts(tree)
      .filter(({ table, record_id: id }) => table === ISSUES && id === issue.id)
      .map((conflict) => wholeConflict(tree, conflict)),
    other_fields: Object.keys(issue).filter((field) => !USUAL_FIELDS.has(field) && !isEmpty(issue[field])),
  };
}

function externalIssue({ externals }: Source, id: string): Issue | undefined {
  const external = parseExternal(id);
  const tree = external && externals.get(external.project);
  return tree && lookUpIn(tree)(external.id);
}

/** `issues` has the issue itself, its ancestors and descendants, all that it waits for, and all that waits for it. */
export function surroundingsOf(tree: Tree, wanted: string): { issue: Issue; issues: Issue[] } {
  const { issue } = findIssue(tree, wanted);
  const all = [...tree.rows(ISSUES)].map(issueOf);
  const near = new Set(
    ['parentId', 'blocked_by'].flatMap((field) => {
      const upwards = all.flatMap((from) => stringsOf(from[field]).map((to): Step => [from.id, to]));
      const downwards = upwards.map(([from, to]): Step => [to, from]);
      return [...reachable(issue.id, upwards), ...reachable(issue.id, downwards)];
    }),
  );
  return { issue, issues: all.filter(({ id }) => near.has(id)) };
}

type Step = [from: string, to: string];

function reachable(start: string, steps: readonly Step[]): Set<string> {
  const next = new Map(steps.map(([from]): [string, string[]] => [from, []]));
  for (const [from, to] of steps) next.get(from)?.push(to);
  const reached = new Set([start]);
  for (const id of reached) for (const other of next.get(id) ?? []) reached.add(other);
  return reached;
}
