// The counts behind the plan's chart. The web page bundles this file, so it must reach nothing of Node's.
import type { Card } from '../board/types.js';

export interface Tally {
  time: number;
  unclosed: number;
  closed: number;
}

/**
 * At even steps from the first known time to the last. The last step counts every issue, as `sl stats` does, so an
 * unknown time counts as the first, and one in the future as now.
 */
export function tallyOverTime(cards: readonly Card[], steps: number, now = Date.now()): Tally[] {
  const times = cards.flatMap(({ created, closed = 0 }) => [created, closed]).filter((time) => time > 0);
  const start = times.reduce((earliest, time) => Math.min(earliest, time), now);
  const end = times.reduce((latest, time) => Math.max(latest, Math.min(time, now)), start);
  return Array.from({ length: steps + 1 }, (_, step) => {
    const time = start + Math.round(((end - start) * step) / steps);
    const hasCome = (moment: number): boolean => Math.min(moment, end) <= time;
    const existing = cards.filter(({ created }) => hasCome(created));
    const closed = existing.filter((card) => card.closed !== undefined && hasCome(card.closed)).length;
    return { time, unclosed: existing.length - closed, closed };
  });
}
