// What lies below an epic. The web page bundles this file, so it must reach nothing of Node's.
import { groupBy } from '../../../../merge/multimap.js';
import type { Card } from '../board/types.js';
import type { Progress } from '../types.js';
import type { EpicProgress } from './types.js';

/** A stored issue, or what a card says of it. */
interface Member {
  id: string;
  status: string;
}

type ChildrenOf = (id: string) => readonly Member[];

/** The one figure of an epic, for the plan, the board and `sl show`. */
export function progressBelow(id: string, childrenOf: ChildrenOf): EpicProgress {
  const below = descendantsOf(id, childrenOf);
  return {
    ...tallyOf(below),
    children: progressOf(childrenOf(id)),
    left: below.filter(({ status }) => status !== 'closed').map((member) => member.id),
  };
}

export function tallyOf(members: readonly Member[]): Progress & { in_progress: number } {
  return { ...progressOf(members), in_progress: members.filter(({ status }) => status === 'in_progress').length };
}

export function progressOf(members: readonly Pick<Member, 'status'>[]): Progress {
  return { closed: members.filter(({ status }) => status === 'closed').length, total: members.length };
}

/** Nearest first. A cycle of parents is walked once. */
export function descendantsOf(id: string, childrenOf: ChildrenOf): Member[] {
  const found = new Map(childrenOf(id).map((child) => [child.id, child]));
  // A map's loop also visits what is added meanwhile.
  for (const parent of found.keys()) for (const child of childrenOf(parent)) found.set(child.id, child);
  found.delete(id);
  return [...found.values()];
}

export function childrenAmong(cards: readonly Card[]): ChildrenOf {
  const children = groupBy(cards, ({ parent }) => parent);
  return (id) => children.get(id)?.map(memberOf) ?? [];
}

export function memberOf({ id, stage }: Card): Member {
  const isTaken = stage === 'in_progress' || stage === 'in_review';
  return { id, status: stage === 'done' ? 'closed' : isTaken ? 'in_progress' : 'open' };
}

/** Each card's nearest epic, which for an epic is itself. */
export function epicsById(cards: readonly Card[]): Map<string, Card> {
  const children = groupBy(cards, ({ parent }) => parent);
  const epics = new Map(cards.filter(({ type }) => type === 'epic').map((epic) => [epic.id, epic]));
  for (const [id, epic] of epics)
    for (const child of children.get(id) ?? []) if (!epics.has(child.id)) epics.set(child.id, epic);
  return epics;
}
