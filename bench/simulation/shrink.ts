import * as fc from 'fast-check';
import type { Outcome } from './run.js';
import type { Actions, Step } from './step.js';

const LARGEST_PICK = 9999;

export function generateSteps(actions: Actions, seed: number, count: number): Step[] {
  const kinds = Object.entries(actions).map(([kind, [weight]]) => ({ weight, arbitrary: fc.constant(kind) }));
  const pick = fc.nat(LARGEST_PICK);
  const step = fc.record({ kind: fc.oneof(...kinds), clone: pick, target: pick, choice: pick });
  return fc.sample(step, { seed, numRuns: count, unbiased: true });
}

/** Leaves out steps for as long as a fault still shows, and time remains. Returns the shortest run that failed. */
export async function shrink(
  failed: { steps: Step[]; outcome: Outcome },
  play: (steps: readonly Step[]) => Promise<Outcome>,
  seconds: number,
): Promise<{ steps: Step[]; outcome: Outcome }> {
  const deadline = performance.now() + seconds * 1000;
  const all = failed.steps.slice(0, failed.outcome.played);
  let shortest = { steps: all, outcome: failed.outcome };
  const stillHolds = async (steps: Step[]): Promise<boolean> => {
    if (steps.length >= shortest.steps.length) return steps.length > shortest.steps.length;
    if (performance.now() > deadline) return true;
    const outcome = await play(steps);
    if (outcome.fault) shortest = { steps, outcome };
    return !outcome.fault;
  };
  await fc.check(fc.asyncProperty(fc.subarray(all), stillHolds), { examples: [[all]], numRuns: 1 });
  return shortest;
}
