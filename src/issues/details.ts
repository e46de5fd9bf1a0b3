import { stringsOf } from '../../merge/codec/json.js';
import { isEmpty } from '../../merge/equality.js';
import type { Tree } from '../../sync/records/tree.js';
import type { ChecklistItem, Issue } from '../model/issue-types.js';
import { GO_FIELDS, LINK_FIELDS } from '../model/issues-table.js';
import { ISSUES } from '../model/layout.js';
import { findIssue, issueOf } from './find.js';
import { blockedIds, relatedIds } from './relations.js';
import { childrenOf, lookUpIn } from './show.js';
import { checklistOf } from './status.js';

export interface LinkedIssue {
  id: string;
  /** `null` if this ledger does not hold it. */
  found: Pick<Issue, 'title' | 'status'> | null;
}

export interface IssueDetails {
  issue: Issue;
  checklist: ChecklistItem[];
  links: Record<'parent' | 'children' | 'blocked_by' | 'blocks' | 'related' | 'discovered_from', LinkedIssue[]>;
  /** The fields that have a value, but no place of their own in a view. */
  other_fields: string[];
}

const USUAL_FIELDS = new Set<string>([
  ...GO_FIELDS.filter((field) => field !== 'beads_migration'),
  ...LINK_FIELDS,
  'close_reason',
  'step_type',
]);

export function detailsOf(tree: Tree, wanted: string): IssueDetails {
  const { issue } = findIssue(tree, wanted);
  const lookUp = lookUpIn(tree);
  const linked = (ids: string[]): LinkedIssue[] =>
    ids.map((id) => {
      const other = lookUp(id);
      return { id, found: other ? { title: other.title, status: other.status } : null };
    });
  return {
    issue,
    checklist: checklistOf(issue),
    links: {
      parent: linked(stringsOf(issue.parentId)),
      children: linked(childrenOf(tree, issue.id).map(({ id }) => id)),
      blocked_by: linked(stringsOf(issue.blocked_by)),
      blocks: linked(blockedIds(issue, lookUp)),
      related: linked(relatedIds(issue, lookUp)),
      discovered_from: linked(stringsOf(issue.discovered_from)),
    },
    other_fields: Object.keys(issue).filter((field) => !USUAL_FIELDS.has(field) && !isEmpty(issue[field])),
  };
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
