import { graphlib, layout } from '@dagrejs/dagre';
import { groupByEach } from '../../../../merge/multimap.js';
import { dependenciesOf, longestChain } from '../../../issues/views/board/plan.js';
import type { Card } from '../../../issues/views/board/types.js';

export const NODE = { width: 230, height: 72 };

// A larger graph is slow to lay out, and too large to read.
const MOST_NODES = 100;
const GAP = 20;

interface Point {
  x: number;
  y: number;
}

export interface Drawing {
  width: number;
  height: number;
  /** Each by its top left corner. */
  nodes: (Point & { card: Card; isOnChain: boolean })[];
  edges: { points: Point[]; isOnChain: boolean }[];
  chainLength: number;
  leftOut: number;
}

/** Draws each group of linked issues below the one before it, and the group of the longest chain first. */
export function drawGraph(cards: readonly Card[]): Drawing {
  const byId = new Map(cards.map((card) => [card.id, card]));
  const chain = longestChain(cards);
  const places = new Map(chain.map((id, index) => [id, index]));
  const groups = linkedGroups(dependenciesOf(cards), chain);
  const drawing: Drawing = { width: 0, height: 0, nodes: [], edges: [], chainLength: chain.length, leftOut: 0 };
  for (const ids of groups) {
    const members = ids.slice(0, MOST_NODES - drawing.nodes.length).flatMap((id) => byId.get(id) ?? []);
    if (members.length > 1) addGroup(drawing, members, places);
  }
  return { ...drawing, leftOut: groups.flat().length - drawing.nodes.length };
}

function linkedGroups(pairs: [string, string][], chain: string[]): string[][] {
  const neighbours = groupByEach(pairs, (pair) => pair);
  const seen = new Set<string>();
  const grow = (seeds: string[]): string[] => {
    const group = new Set(seeds.filter((id) => !seen.has(id)));
    for (const id of group) {
      seen.add(id);
      for (const end of neighbours.get(id)?.flat() ?? []) group.add(end);
    }
    return [...group];
  };
  const first = grow(chain);
  const others = [...neighbours.keys()].map((id) => grow([id]));
  return [first, ...others.toSorted((one, other) => other.length - one.length)];
}

function addGroup(drawing: Drawing, cards: Card[], places: ReadonlyMap<string, number>): void {
  const graph = new graphlib.Graph();
  graph.setGraph({ rankdir: 'LR', nodesep: 12, edgesep: 8, ranksep: 44, marginx: 4, marginy: 4 });
  // The library keys plain objects by these names, so an id such as `constructor` gets a prefix.
  const name = (id: string): string => `#${id}`;
  const pairs = dependenciesOf(cards).map(([from, to]) => ({
    ends: [name(from), name(to)] as const,
    isOnChain: places.has(from) && places.get(from) === (places.get(to) ?? 0) - 1,
  }));
  for (const { id } of cards) graph.setNode(name(id), { ...NODE });
  for (const { ends, isOnChain } of pairs) graph.setEdge(...ends, { weight: isOnChain ? 10 : 1 });
  layout(graph);
  const top = drawing.height;
  for (const card of cards) {
    const { x, y } = graph.node(name(card.id)) as Point;
    drawing.nodes.push({ card, x: x - NODE.width / 2, y: top + y - NODE.height / 2, isOnChain: places.has(card.id) });
  }
  for (const { ends, isOnChain } of pairs) {
    const { points } = graph.edge(...ends) as { points: Point[] };
    const [from, to] = ends.map((end) => graph.node(end) as Point) as [Point, Point];
    const way = [
      { x: from.x + NODE.width / 2, y: from.y },
      ...points.slice(2, -2),
      { x: to.x - NODE.width / 2, y: to.y },
    ];
    drawing.edges.push({ points: way.map(({ x, y }) => ({ x, y: top + y })), isOnChain });
  }
  const { width, height } = graph.graph() as typeof NODE;
  drawing.width = Math.max(drawing.width, width);
  drawing.height += height + GAP;
}
