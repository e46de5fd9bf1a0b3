// Which issues a graph is about, the most telling first.
import { groupByEach } from '../../../../merge/multimap.js';
import type { Card } from '../../../issues/views/board/types.js';
import type { LedgerPlan } from './ledger-plan.js';

export interface Subject {
  epic?: string | undefined;
  around?: string | undefined;
  spec?: string | undefined;
  withClosed: boolean;
}

export interface Scope {
  /** To draw, as far as there is room. */
  ids: string[];
  /** Those that a graph would show with no arrow. */
  unlinked: string[];
  chain: { ids: string[]; length: number };
  inCycles: string[];
  /** The issues that an arrow would join this one to. */
  neighboursOf: (id: string) => string[];
  withClosed: boolean;
}

export function scopeOf(plan: LedgerPlan, subject: Subject): Scope {
  const { waits } = plan;
  const { epic, around } = subject;
  const focus = around ?? epic;
  const own = ownIds(plan, subject);
  const open = own.filter((id) => waits.steps.has(id));
  // Of finished work there would else be nothing to see.
  const withClosed = subject.withClosed || (focus !== undefined && open.length === 0);
  const history = groupByEach(
    withClosed ? plan.cards.flatMap((card) => closedLinksOf(plan, card)) : [],
    (pair) => pair,
  );
  const formerNeighbours = (id: string): string[] => (history.get(id) ?? []).flat().filter((other) => other !== id);
  const neighboursOf = (id: string): string[] => [...waits.neighboursOf(id), ...formerNeighbours(id)];
  const chain = waits.longestChain(open);
  const before = waits.upTo(open);
  const common = { chain, inCycles: waits.inCycles(open), neighboursOf, withClosed };
  if (around !== undefined) {
    const near = interleave(before, waits.onFrom(open));
    const ids = [around, ...near, ...[around, ...near].flatMap(formerNeighbours)];
    return { ...common, ids: [...new Set(ids)], unlinked: [] };
  }
  const members = new Set([...before, ...(withClosed ? own : [])]);
  if (epic !== undefined) return { ...common, ids: [...new Set([epic, ...chain.ids, ...members])], unlinked: [] };
  const groups = linkedGroups(members, chain.ids, (id) => waits.linkedTo([id]), formerNeighbours);
  const isAlone = (group: string[]): boolean => group.length === 1 && neighboursOf(group[0] ?? '').length === 0;
  return { ...common, ids: groups.filter((group) => !isAlone(group)).flat(), unlinked: groups.filter(isAlone).flat() };
}

/** Its stored links in which one end is closed. The rule of readiness has no say on those. */
export function closedLinksOf({ byId }: LedgerPlan, card: Card): [from: string, to: string][] {
  const links = (card.blocked_by ?? []).map((blocker): [string, string] => [blocker, card.id]);
  if (card.parent !== undefined) links.push([card.id, card.parent]);
  return links.filter((ends) => ends.every((id) => byId.has(id)) && ends.some((id) => byId.get(id)?.stage === 'done'));
}

function ownIds(plan: LedgerPlan, { epic, around, spec }: Subject): string[] {
  if (around !== undefined) return [around];
  if (epic !== undefined) return [epic, ...plan.idsBelow(epic)];
  return plan.cards.filter((card) => spec === undefined || card.spec === spec).map(({ id }) => id);
}

function interleave(first: readonly string[], second: readonly string[]): string[] {
  const length = Math.max(first.length, second.length);
  return Array.from({ length }, (_, index) => [first[index] ?? [], second[index] ?? []].flat()).flat();
}

/** The group of the longest chain first, then the largest. */
function linkedGroups(
  members: ReadonlySet<string>,
  chain: readonly string[],
  linkedTo: (id: string) => string[],
  formerNeighbours: (id: string) => string[],
): string[][] {
  const [seen, walked] = [new Set<string>(), new Set<string>()];
  const grow = (seeds: readonly string[]): string[] => {
    const group = new Set(seeds.filter((id) => !seen.has(id)));
    for (const id of group) {
      seen.add(id);
      for (const other of walked.has(id) ? [] : linkedTo(id)) for (const set of [group, walked]) set.add(other);
      for (const other of formerNeighbours(id)) group.add(other);
    }
    return [...group].filter((id) => members.has(id));
  };
  const first = grow(chain);
  const others = [...members].map((id) => grow([id])).toSorted((one, other) => other.length - one.length);
  return [first, ...others].filter((group) => group.length > 0);
}
