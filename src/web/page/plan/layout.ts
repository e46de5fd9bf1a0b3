import { graphlib, layout } from '@dagrejs/dagre';
import { groupByEach } from '../../../../merge/multimap.js';
import { type Arrow, arrowsAmong } from './arrows.js';
import type { LedgerPlan } from './ledger-plan.js';
import type { Scope } from './scope.js';

export const NODE = { width: 230, height: 72 };

// A larger graph is slow to lay out, and too large to read.
const MOST_NODES = 100;
const MOST_ARROWS = 200;
const GAP = 20;

export interface Point {
  x: number;
  y: number;
}

export interface Drawing {
  width: number;
  height: number;
  /** Each by its top left corner. `beyond` counts its neighbours that are not drawn. */
  nodes: (Point & { id: string; isOnChain: boolean; beyond: number })[];
  edges: (Arrow & { points: Point[] })[];
  notDrawn: string[];
}

/** Draws the first issues of the scope, each group of linked ones below the one before it. */
export function drawGraph(plan: LedgerPlan, scope: Scope): Drawing {
  let ids = scope.ids.slice(0, MOST_NODES);
  let arrows = arrowsAmong(plan, ids, scope.chain.ids);
  while (arrows.length > MOST_ARROWS) {
    ids = ids.slice(0, Math.floor(ids.length * 0.8));
    arrows = arrowsAmong(plan, ids, scope.chain.ids);
  }
  const joined = new Set(arrows.flatMap(({ from, to }) => [from, to]));
  // The cut may part an issue from all its neighbours, and alone it would say nothing.
  if (ids.length < scope.ids.length) ids = ids.filter((id, index) => index === 0 || joined.has(id));
  const [drawn, onChain] = [new Set(ids), new Set(scope.chain.length > 1 ? scope.chain.ids : [])];
  const notDrawn = [...scope.ids.filter((id) => !drawn.has(id)), ...scope.unlinked];
  const drawing: Drawing = { width: 0, height: 0, nodes: [], edges: [], notDrawn };
  for (const group of groupsOf(ids, arrows)) {
    const own = arrows.filter(({ from }) => group.has(from));
    const { width, height, corners, ways } = layOut(group, own);
    const lower = ({ x, y }: Point): Point => ({ x, y: y + drawing.height });
    for (const [id, corner] of corners) {
      const beyond = new Set(scope.neighboursOf(id).filter((other) => !drawn.has(other))).size;
      drawing.nodes.push({ id, ...lower(corner), isOnChain: onChain.has(id), beyond });
    }
    for (const [arrow, way] of ways) drawing.edges.push({ ...arrow, points: way.map(lower) });
    drawing.width = Math.max(drawing.width, width);
    drawing.height += height + GAP;
  }
  return drawing;
}

function groupsOf(ids: readonly string[], arrows: readonly Arrow[]): Set<string>[] {
  const touching = groupByEach(arrows, ({ from, to }) => [from, to]);
  const groups: Set<string>[] = [];
  for (const first of ids) {
    if (groups.some((group) => group.has(first))) continue;
    const group = new Set([first]);
    for (const id of group) for (const { from, to } of touching.get(id) ?? []) group.add(from).add(to);
    groups.push(group);
  }
  return groups;
}

interface Layout {
  width: number;
  height: number;
  /** From left to right, which is also the order of the Tab key. */
  corners: [string, Point][];
  ways: [Arrow, Point[]][];
}

function layOut(ids: ReadonlySet<string>, arrows: readonly Arrow[]): Layout {
  const graph = new graphlib.Graph();
  graph.setGraph({ rankdir: 'LR', nodesep: 12, edgesep: 8, ranksep: 44, marginx: 4, marginy: 4 });
  // The library keys plain objects by these names, so an id such as `constructor` gets a prefix.
  const name = (id: string): string => `#${id}`;
  for (const id of ids) graph.setNode(name(id), { ...NODE });
  for (const { from, to, isOnChain } of arrows) graph.setEdge(name(from), name(to), { weight: isOnChain ? 10 : 1 });
  layout(graph);
  const cornerOf = (id: string): Point => {
    const { x, y } = graph.node(name(id)) as Point;
    return { x: x - NODE.width / 2, y: y - NODE.height / 2 };
  };
  const wayOf = ({ from, to }: Arrow): Point[] => {
    const { points } = graph.edge(name(from), name(to)) as { points: Point[] };
    const [start, end] = [cornerOf(from), cornerOf(to)];
    const sideOf = ({ x, y }: Point, isRight: boolean): Point => ({
      x: isRight ? x + NODE.width : x,
      y: y + NODE.height / 2,
    });
    // In a cycle one arrow runs backwards, and needs its bend to stay clear of the others.
    if (start.x > end.x) return [sideOf(start, false), ...points.slice(1, -1), sideOf(end, true)];
    // Every second point lies in a column of nodes. The arrow crosses that level, or it would run behind them.
    const crossings = points
      .slice(2, -2)
      .flatMap(({ x, y }, index) =>
        index % 2 === 0 ? [-1, 1].map((side) => ({ x: x + (side * NODE.width) / 2, y })) : [],
      );
    return [sideOf(start, true), ...crossings, sideOf(end, false)];
  };
  const { width, height } = graph.graph() as typeof NODE;
  return {
    width,
    height,
    corners: [...ids]
      .map((id): [string, Point] => [id, cornerOf(id)])
      .toSorted(([, first], [, second]) => first.x - second.x || first.y - second.y),
    ways: arrows.map((arrow) => [arrow, wayOf(arrow)]),
  };
}
