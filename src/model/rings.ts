// A ring is a set of issues that wait for each other, so that none of them becomes ready.
import { escapeLine } from '../text/escape.js';
import type { Cycle } from './issue-types.js';

export interface Wait {
  issue: string;
  waits_for: string;
  /** `inherited`: it blocks an ancestor of the issue. */
  kind: 'blocker' | 'inherited' | 'child';
  /** For `inherited`, the ancestors from the parent up to the one that is blocked. */
  ancestors?: string[];
  /** The gate that it is behind, if that was approved early. */
  gate?: string;
}

/** Each step waits for the issue of the next. The first is no wait for a child, so removing its link breaks the ring. */
export type Ring = [Wait, ...Wait[]];

/** A ring that runs through a parent is of the type `blocks`: each id holds up the next, and the first blocks the second. */
export interface CycleOrRing extends Cycle {
  /** Only for such a ring. */
  waits?: Ring;
}

const MOST_STEPS = 20;

export function asCycle(ring: Ring): CycleOrRing {
  const [first, ...rest] = ring;
  const ids = [first, ...rest.toReversed()].flatMap(({ waits_for: other, gate, ancestors = [] }) => [
    other,
    ...(gate === undefined ? [] : [gate]),
    ...ancestors.toReversed(),
  ]);
  const start = first.gate === undefined ? 0 : 1;
  return { type: 'blocks', ids: [...ids.slice(start), ...ids.slice(0, start + 1)], waits: ring };
}

/** A headline and a line for each step, or one sentence for the shortest ring. */
export function describeRing(waits: Ring): string {
  const [first, second] = waits;
  if (waits.length === 2 && first?.kind === 'blocker' && !first.gate && second?.kind === 'child')
    return `${second.issue} blocks its own child ${first.issue}, so neither will become ready.`;
  const steps = waits.slice(0, MOST_STEPS).map((wait) => escapeLine(describeWait(wait)));
  if (waits.length > MOST_STEPS) steps.push(`and ${waits.length - MOST_STEPS} more steps`);
  const headline = `These issues wait in a ring, so ${waits.length === 2 ? 'neither' : 'none'} will become ready:`;
  return [headline, ...steps].join('\n  ');
}

export function howToBreak([{ issue, waits_for: other, ancestors, gate }]: Ring): string {
  return `To break the ring, run \`sl dep remove ${ancestors?.at(-1) ?? issue} ${gate ?? other}\`.`;
}

function describeWait({ issue, waits_for: other, kind, ancestors = [], gate }: Wait): string {
  if (kind === 'child') return `${issue} waits for its child ${other}`;
  const blocked = kind === 'blocker' ? 'it' : `its ${ancestors.length > 1 ? 'ancestor' : 'parent'} ${ancestors.at(-1)}`;
  return `${issue} waits for ${other}, which blocks ${blocked}${gate === undefined ? '' : ` through the gate ${gate}`}`;
}
