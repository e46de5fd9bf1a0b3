import type { Place } from './watch.js';

/** A step is data, and can be played after any other steps. So a failing run can be shrunk, saved and played again. */
export interface Step {
  kind: string;
  /** Each of these picks from whatever there is at that time, by its remainder. */
  clone: number;
  target: number;
  choice: number;
}

export type Turn = Place & Pick<Step, 'target' | 'choice'>;

/** Returns a line for the journal, or nothing if the step can't be taken now. */
export type Action = (turn: Turn) => string | undefined | Promise<string | undefined>;

/** By kind, with how often it comes. */
export type Actions = Record<string, [weight: number, action: Action]>;

export function pick<T>(items: readonly [T, ...T[]], index: number): T;
export function pick<T>(items: readonly T[], index: number): T | undefined;
export function pick<T>(items: readonly T[], index: number): T | undefined {
  return items[index % items.length];
}

/** Mostly one of the first two, since people who never meet on a record find nothing. */
export function pickBusy<T>(items: readonly T[], index: number): T | undefined {
  return pick(index % 3 === 0 ? items : items.slice(0, 2), Math.floor(index / 3));
}
