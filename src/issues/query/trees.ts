import { stringsOf } from '../../../merge/codec/json.js';
import { findCycles } from '../../../merge/graph.js';
import { groupByEach } from '../../../merge/multimap.js';
import { linksIn } from '../../../sync/records/links/linked-writes.js';
import type { Tree } from '../../../sync/records/tree.js';
import type { Cycle, Issue } from '../../model/issue-types.js';
import { ISSUES } from '../../model/layout.js';
import { asCycle, type CycleOrRing } from '../../model/rings.js';
import { findRings } from '../rules/rings.js';
import { allIssues, findIssue } from './find.js';
import { childrenOf } from './children.js';
import { graphOfTree } from './issue-graph.js';
import type { IssueTree } from './tree-types.js';

type Branch = 'blockedBy' | 'blocks' | 'children';
type Next = (issue: Issue) => Issue[];

export function orderedChildren(tree: Tree, parent: string): Issue[] {
  return childrenOf(tree, findIssue(tree, parent).issue.id).toSorted(byPriorityThenId);
}

export function treeAround(tree: Tree, id: string): IssueTree {
  const root = leaf(findIssue(tree, id).issue);
  const issues = allIssues(tree).toSorted(byPriorityThenId);
  grow(root, 'blockedBy', thoseNamedBy(issues, 'blocked_by'));
  grow(root, 'blocks', thoseNaming(issues, 'blocked_by'));
  grow(root, 'children', thoseNaming(issues, 'parentId'));
  return root;
}

/** `issues` has, in file order, the issue itself, its ancestors and descendants, and all that is before or after it. */
export function surroundingsOf(tree: Tree, id: string): { issue: Issue; issues: Issue[] } {
  const { issue } = findIssue(tree, id);
  const all = allIssues(tree);
  const near = new Set<string>();
  for (const field of ['parentId', 'blocked_by'] as const) {
    for (const next of [thoseNamedBy(all, field), thoseNaming(all, field)]) {
      const reached = new Set<string>();
      grow(leaf(issue), 'children', next, reached);
      for (const other of reached) near.add(other);
    }
  }
  return { issue, issues: all.filter((other) => near.has(other.id)) };
}

/** An issue whose parent is gone is a root. So is one of each cycle of parents, so that none is left out. */
export function forestOf(tree: Tree): IssueTree[] {
  const issues = allIssues(tree).toSorted(byPriorityThenId);
  const children = thoseNaming(issues, 'parentId');
  const nested = new Set(issues.flatMap(children));
  const placed = new Set<string>();
  const roots: IssueTree[] = [];
  for (const issue of [...issues.filter((other) => !nested.has(other)), ...nested]) {
    if (!placed.has(issue.id)) roots.push(grow(leaf(issue), 'children', children, placed));
  }
  return roots;
}

export function cyclesIn(tree: Tree): CycleOrRing[] {
  const issues = allIssues(tree);
  const ids = issues.map(({ id }) => id);
  // Each ring through a parent holds a child.
  const children = issues.filter(({ parentId, status }) => parentId && status !== 'closed').map(({ id }) => id);
  return [
    ...findCycles(ids, linksIn(tree, ISSUES, 'blocked_by')).map((cycle): Cycle => ({
      type: 'blocks',
      ids: cycle.toReversed(),
    })),
    ...findCycles(ids, linksIn(tree, ISSUES, 'parentId')).map((cycle): Cycle => ({ type: 'parent', ids: cycle })),
    ...findRings(graphOfTree(tree), children).map(asCycle),
  ];
}

/** It does not recurse, since a chain of blockers can be longer than the stack is deep. */
function grow(root: IssueTree, branch: Branch, next: Next, placed = new Set<string>()): IssueTree {
  const waiting = [root];
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    if (placed.has(node.issue.id)) node.isRepeat = true;
    else node[branch] = next(node.issue).map(leaf);
    placed.add(node.issue.id);
    for (const below of node[branch].toReversed()) waiting.push(below);
  }
  return root;
}

function thoseNamedBy(issues: readonly Issue[], field: 'blocked_by' | 'parentId'): Next {
  const byId = new Map(issues.map((issue) => [issue.id, issue]));
  return (issue) => stringsOf(issue[field]).flatMap((id) => byId.get(id) ?? []);
}

function thoseNaming(issues: readonly Issue[], field: 'blocked_by' | 'parentId'): Next {
  const naming = groupByEach(issues, (issue) => stringsOf(issue[field]));
  return ({ id }) => naming.get(id) ?? [];
}

function byPriorityThenId(first: Issue, second: Issue): number {
  return (first.priority ?? 0) - (second.priority ?? 0) || (first.id < second.id ? -1 : 1);
}

function leaf(issue: Issue): IssueTree {
  return { issue, blockedBy: [], blocks: [], children: [] };
}
