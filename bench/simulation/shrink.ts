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

export interface Failure {
  steps: Step[];
  outcome: Outcome;
}

type Cut = ReadonlySet<Step>;

/** Leaves out steps for as long as a fault still shows, and time remains. Returns the shortest run that failed. */
export async function shrink(
  failed: Failure,
  play: (steps: readonly Step[]) => Promise<Outcome>,
  seconds: number,
): Promise<Failure> {
  const deadline = performance.now() + seconds * 1000;
  const all = failed.steps.slice(0, failed.outcome.played);
  let shortest = { steps: all, outcome: failed.outcome };
  const stillHolds = async (steps: Step[]): Promise<boolean> => {
    if (steps === all) return false;
    if (performance.now() > deadline) return true;
    const outcome = await play(steps);
    // A crash is another fault than a lost value, and must not take its place.
    const shows = outcome.fault !== undefined && !outcome.fault.key === !failed.outcome.fault?.key;
    if (shows) shortest = { steps: steps.slice(0, outcome.played), outcome };
    return !shows;
  };
  await fc.check(fc.asyncProperty(new FewerSteps(all, cutsOf(shortest)), stillHolds), { numRuns: 1 });
  return shortest;
}

/** A run takes seconds, so the cuts that are likely to hold come first, and each is tried once. */
function cutsOf({ steps, outcome }: Failure): Cut[] {
  const unrelated = steps.filter((step) => !outcome.related.has(step));
  const byKind = (some: readonly Step[]): Step[][] =>
    [...new Set(some.map(({ kind }) => kind))]
      .map((kind) => some.filter((step) => step.kind === kind))
      .toSorted((first, second) => second.length - first.length);
  const halves = (groups: Step[][]): Step[][] => {
    const middle = groups.length >> 1;
    return [groups.flat(), ...(middle > 0 ? [groups.slice(0, middle), groups.slice(middle)].flatMap(halves) : [])];
  };
  const singly = steps.toReversed().map((step) => [step]);
  return [...halves(byKind(unrelated)), ...byKind(steps), ...singly, ...singly].map((cut) => new Set(cut));
}

class FewerSteps extends fc.Arbitrary<Step[]> {
  constructor(
    readonly steps: Step[],
    readonly cuts: readonly Cut[],
  ) {
    super();
  }

  generate(): fc.Value<Step[]> {
    return new fc.Value(this.steps, this.cuts);
  }

  canShrinkWithoutContext(_: unknown): _ is Step[] {
    return false;
  }

  shrink(steps: Step[], remaining: unknown): fc.Stream<fc.Value<Step[]>> {
    const cuts = (remaining as Cut[]).filter((cut) => steps.some((step) => cut.has(step)));
    const without = (cut: Cut): Step[] => steps.filter((step) => !cut.has(step));
    return fc.Stream.of(...cuts.map((cut, index) => new fc.Value(without(cut), cuts.slice(index + 1))));
  }
}
