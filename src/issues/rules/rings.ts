// Cycles of blockers alone, or of parents alone, are refused. A ring that needs both kinds of link is only reported.
import { cyclicGroups, findPath } from '../../../merge/graph.js';
import type { Ring, Wait } from '../../model/rings.js';
import { handedDownBy, idAt, isIssueNode, type IssueGraph, nodeOf, WaitGraph } from './wait-graph.js';

type Step = readonly [from: string, to: string];

/** One ring from each knot of them. */
export function findRings(issues: IssueGraph, ids: readonly string[]): Ring[] {
  const graph = new WaitGraph(issues);
  // Removing an issue's own blocker changes less than removing one that a parent hands down.
  const isOwnBlocker = ([from, to]: Step): boolean =>
    isIssueNode(from) && graph.edgesFrom(from).get(to)?.kind === 'blocker';
  return knotsFrom(graph, ids).flatMap((steps) => ringsOf(graph, steps, steps.find(isOwnBlocker) ?? steps[0]));
}

/** The rings that a change to these issues has made, each from its new wait, and those that they were in before. */
export function findRingsAfter(before: IssueGraph, after: IssueGraph, ids: readonly string[]): Ring[] {
  const [earlier, graph] = [new WaitGraph(before), new WaitGraph(after)];
  const changed = new Set(ids);
  return knotsFrom(graph, ids).flatMap((steps) => {
    const added = steps.find(([from, to]) => !earlier.edgesFrom(from).has(to));
    return ringsOf(graph, steps, added ?? steps.find(([from]) => changed.has(idAt(from))));
  });
}

/** The steps inside each strongly connected component. */
function knotsFrom(graph: WaitGraph, ids: readonly string[]): Step[][] {
  const next = (node: string): string[] => [...graph.edgesFrom(node).keys()];
  const starts = ids.flatMap((id) => [nodeOf(id), handedDownBy(id)]);
  return cyclicGroups(starts, next).map((group) =>
    [...group].flatMap((from) => next(from).flatMap((to): Step[] => (group.has(to) ? [[from, to]] : []))),
  );
}

/** The shortest ring that takes that step, unless its links are all of one kind. */
function ringsOf(graph: WaitGraph, steps: readonly Step[], first: Step | undefined): Ring[] {
  if (!first) return [];
  const inside = new Set(steps.map(([from]) => from));
  const next = (node: string): string[] => [...graph.edgesFrom(node).keys()].filter((to) => inside.has(to));
  const [from, to] = first;
  const nodes = [from, ...(findPath(to, from, next) ?? []).slice(0, -1)];
  const waits = waitsAlong(graph, startingAt(nodes, isIssueNode(from) ? 0 : nodes.findLastIndex(isIssueNode)));
  const isPlain = waits.every(({ kind }) => kind === 'blocker') || waits.every(({ kind }) => kind === 'child');
  const firstLink = waits.findIndex(({ kind }) => kind !== 'child');
  return isPlain ? [] : [startingAt(waits, firstLink) as Ring];
}

/** The first node is an issue's, and the last leads back to it. */
function waitsAlong(graph: WaitGraph, nodes: readonly string[]): Wait[] {
  const waits: Wait[] = [];
  let line: string[] = [];
  for (const [index, node] of nodes.entries()) {
    line.push(idAt(node));
    const edge = graph.edgesFrom(node).get(nodes[(index + 1) % nodes.length] ?? '');
    if (!edge || edge.kind === 'parent') continue;
    const [issue = '', ...ancestors] = line;
    const how = ancestors.length > 0 ? { kind: 'inherited' as const, ancestors } : { kind: edge.kind };
    waits.push({ issue, waits_for: idAt(edge.to), ...how, ...(edge.gate !== undefined && { gate: edge.gate }) });
    line = [];
  }
  return waits;
}

function startingAt<T>(ring: readonly T[], index: number): T[] {
  return [...ring.slice(index), ...ring.slice(0, index)];
}
