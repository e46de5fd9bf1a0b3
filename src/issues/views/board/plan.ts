// What cards say about the plan. These functions are pure, so they also run in a browser.
import type { Card } from './types.js';

export interface EpicProgress {
  epic: Card;
  closed: number;
  in_progress: number;
  total: number;
}

export interface Tally {
  time: number;
  open: number;
  closed: number;
}

/** Each card's nearest epic, which for an epic is itself. */
export function epicsById(cards: readonly Card[]): Map<string, Card> {
  const byId = new Map(cards.map((card) => [card.id, card]));
  const epics = new Map<string, Card>();
  for (const card of cards) {
    const epic = [card, ...ancestorsOf(card, byId)].find(({ type }) => type === 'epic');
    if (epic) epics.set(card.id, epic);
  }
  return epics;
}

/** Counts all that is below each epic, at any depth. */
export function progressOfEpics(cards: readonly Card[]): EpicProgress[] {
  const byId = new Map(cards.map((card) => [card.id, card]));
  const epics = cards.filter(({ type }) => type === 'epic');
  const progress = new Map(epics.map((epic) => [epic.id, { epic, closed: 0, in_progress: 0, total: 0 }]));
  for (const card of cards) {
    for (const counts of ancestorsOf(card, byId).flatMap(({ id }) => progress.get(id) ?? [])) {
      counts.total++;
      if (card.stage === 'done') counts.closed++;
      if (card.stage === 'in_progress' || card.stage === 'in_review') counts.in_progress++;
    }
  }
  return [...progress.values()];
}

/** Pairs of these cards in which the first blocks the second. */
export function dependenciesOf(cards: readonly Card[]): [from: string, to: string][] {
  const ids = new Set(cards.map(({ id }) => id));
  return cards.flatMap(({ id, blocked_by: blockers }) =>
    [...new Set(blockers)].filter((from) => ids.has(from)).map((from): [string, string] => [from, id]),
  );
}

/** The most issues that must be done one after another, first to last. What waits for a cycle is in no chain. */
export function longestChain(cards: readonly Card[]): string[] {
  const steps = new Map(cards.map(({ id }) => [id, { id, length: 1, waits: 0, before: '', next: [] as string[] }]));
  for (const [from, to] of dependenciesOf(cards)) {
    steps.get(from)?.next.push(to);
    const step = steps.get(to);
    if (step) step.waits++;
  }
  const free = [...steps.values()].filter(({ waits }) => waits === 0);
  let last = free[0];
  // The loop also visits the steps that it frees.
  for (const step of free) {
    if (last && step.length > last.length) last = step;
    for (const next of step.next.flatMap((id) => steps.get(id) ?? [])) {
      if (step.length >= next.length) Object.assign(next, { length: step.length + 1, before: step.id });
      if (--next.waits === 0) free.push(next);
    }
  }
  const chain: string[] = [];
  for (let step = last; step; step = steps.get(step.before)) chain.push(step.id);
  return chain.length > 1 ? chain.toReversed() : [];
}

/** Open and closed issues at even steps, from the first creation to the last creation or closing. */
export function tallyOverTime(cards: readonly Card[], steps: number): Tally[] {
  const dated = cards.filter(({ created }) => created > 0);
  if (dated.length === 0) return [];
  const start = dated.reduce((earliest, { created }) => Math.min(earliest, created), Infinity);
  const end = dated.reduce((latest, { created, closed = 0 }) => Math.max(latest, created, closed), start);
  return Array.from({ length: steps + 1 }, (_, step) => {
    const time = start + Math.round(((end - start) * step) / steps);
    const existing = dated.filter(({ created }) => created <= time);
    const closed = existing.filter((card) => card.closed !== undefined && card.closed <= time).length;
    return { time, open: existing.length - closed, closed };
  });
}

/** Nearest first. A cycle of parents is walked once. */
function ancestorsOf(card: Card, byId: ReadonlyMap<string, Card>): Card[] {
  const line = new Set([card]);
  for (const { parent } of line) {
    const above = parent === undefined ? undefined : byId.get(parent);
    if (above) line.add(above);
  }
  return [...line].slice(1);
}
