// What each issue waits for, as a graph. It has the waits of readiness.ts, and a property test keeps the two in step.
import { stringsOf } from '../../../merge/codec/json.js';
import type { Issue } from '../../model/issue-types.js';
import { Ancestry } from './ancestry.js';
import type { LookUp } from './relations.js';
import { hasGate } from './status.js';

export interface IssueGraph {
  lookUp: LookUp;
  /** At least the issues whose parent it is. */
  childrenOf(id: string): readonly Issue[];
}

export interface Edge {
  to: string;
  kind: 'blocker' | 'child' | 'parent';
  /** The closed gate that the issue names as its blocker, if `to` is behind one. */
  gate?: string | undefined;
}

// An issue has two nodes: itself, and the blockers that it hands down. Copying those to each descendant would take n² steps.
export const nodeOf = (id: string): string => `=${id}`;
export const handedDownBy = (id: string): string => `^${id}`;
export const idAt = (node: string): string => node.slice(1);
export const isIssueNode = (node: string): boolean => node.startsWith('=');

/** It reads only the issues that a walk comes to. */
export class WaitGraph {
  readonly #issues: IssueGraph;
  readonly #ancestry: Ancestry;
  readonly #edges = new Map<string, Map<string, Edge>>();

  constructor(issues: IssueGraph) {
    this.#issues = issues;
    this.#ancestry = new Ancestry((id) => parentOf(issues.lookUp(id)));
  }

  /** By the node that each leads to. */
  edgesFrom(node: string): ReadonlyMap<string, Edge> {
    let edges = this.#edges.get(node);
    if (!edges) {
      edges = new Map();
      for (const edge of this.#listEdges(node)) if (!edges.has(edge.to)) edges.set(edge.to, edge);
      this.#edges.set(node, edges);
    }
    return edges;
  }

  #listEdges(node: string): Edge[] {
    const id = idAt(node);
    const issue = this.#issues.lookUp(id);
    if (!issue) return [];
    const parent = parentOf(issue);
    const upward: Edge[] = parent === undefined ? [] : [{ to: handedDownBy(parent), kind: 'parent' }];
    if (!isIssueNode(node))
      return [...this.#blockers(issue).filter(({ to }) => !this.#ancestry.isWithin(idAt(to), id)), ...upward];
    if (issue.status === 'closed') return [];
    const children = this.#issues.childrenOf(id).filter((child) => child.status !== 'closed' && parentOf(child) === id);
    return [
      ...this.#blockers(issue),
      ...upward,
      ...children.map((child): Edge => ({ to: nodeOf(child.id), kind: 'child' })),
    ];
  }

  #blockers(issue: Issue): Edge[] {
    const edges: Edge[] = [];
    // A map's loop also visits what is added meanwhile.
    const gates = new Map<string, string | undefined>(stringsOf(issue.blocked_by).map((id) => [id, undefined]));
    for (const [id, gate] of gates) {
      const blocker = this.#issues.lookUp(id);
      if (blocker && blocker.status !== 'closed') edges.push({ to: nodeOf(id), kind: 'blocker', gate });
      else if (blocker && hasGate(blocker))
        for (const earlier of stringsOf(blocker.blocked_by)) if (!gates.has(earlier)) gates.set(earlier, gate ?? id);
    }
    return edges;
  }
}

export function parentOf(issue: Issue | undefined): string | undefined {
  return stringsOf(issue?.parentId)[0];
}
