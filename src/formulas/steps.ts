// Steps are kept in one flat list, in which `needs` and `parent` name other steps.
import { findCycles } from '../../merge/graph.js';
import { badFormula } from './errors.js';
import type { StepDefinition } from './schema.js';

/** A step with its texts filled in. */
export interface Step extends Omit<StepDefinition, 'depends_on' | 'acceptance' | 'condition' | 'children' | 'loop'> {
  id: string;
  title: string;
  needs: string[];
  parent?: string;
  /** It becomes no issue, but holds its position in the order until all steps are linked. */
  isLeftOut?: boolean;
  /** Where it was defined, for an error. */
  place: string;
}

export const MAX_STEPS = 2000;

/** Whoever needed that step now needs these instead. */
export function redirectNeeds(steps: readonly Step[], from: string, to: readonly string[]): Step[] {
  return steps.map((step) =>
    step.needs.includes(from)
      ? { ...step, needs: [...new Set(step.needs.flatMap((id) => (id === from ? to : id)))] }
      : step,
  );
}

/** Puts groups of steps one after another, behind `needs`. `last` is what the next step must wait for. */
export function inSequence(groups: readonly Step[][], needs: string[]): { steps: Step[]; last: string[] } {
  const steps: Step[] = [];
  let last = needs;
  for (const group of groups) {
    const ids = new Set(group.map(({ id }) => id));
    const outermost = group.filter(({ parent }) => parent === undefined || !ids.has(parent));
    const outerIds = new Set(outermost.map(({ id }) => id));
    for (const step of group) {
      const isFirst = outerIds.has(step.id) && !step.needs.some((id) => outerIds.has(id));
      steps.push(isFirst ? withNeeds(step, last) : step);
    }
    const needed = new Set(outermost.flatMap((step) => step.needs));
    last = [...outerIds].filter((id) => !needed.has(id));
  }
  return { steps, last };
}

export function withNeeds(step: Step, more: readonly string[]): Step {
  return { ...step, needs: [...new Set([...step.needs, ...more])] };
}

/** The order outlives a step that is left out: without B, A → B → C becomes A → C. */
export function withoutLeftOut(steps: readonly Step[]): Step[] {
  const leftOut = new Map(steps.filter((step) => step.isLeftOut).map(({ id, needs }) => [id, needs]));
  return steps
    .filter((step) => !step.isLeftOut)
    .map((step) => {
      const reached = new Set(step.needs);
      for (const id of reached) for (const earlier of leftOut.get(id) ?? []) reached.add(earlier);
      return { ...step, needs: [...reached].filter((id) => !leftOut.has(id)) };
    });
}

/** A blocked parent does not block its children in the ledger, so its first children get its needs too. */
export function withParentsNeeds(steps: readonly Step[]): Step[] {
  const byId = new Map(steps.map((step) => [step.id, step]));
  const isInside = (id: string, ancestor: string): boolean => {
    const parent = byId.get(id)?.parent;
    return parent !== undefined && (parent === ancestor || isInside(parent, ancestor));
  };
  // A parent comes before its children in the list, so needs pass down through every level.
  for (const step of steps) {
    const parent = step.parent === undefined ? undefined : byId.get(step.parent);
    if (!parent || step.needs.some((id) => isInside(id, parent.id))) continue;
    const outside = parent.needs.filter((id) => !isInside(id, parent.id));
    byId.set(step.id, withNeeds(step, outside));
  }
  return [...byId.values()];
}

export function refuseTooMany(steps: readonly Step[], place: string): void {
  if (steps.filter((step) => !step.isLeftOut).length > MAX_STEPS) throw tooManySteps(place);
}

export function tooManySteps(place: string): Error {
  return badFormula(place, `the formula has more than the limit of ${MAX_STEPS} steps`);
}

export function checkSteps(steps: readonly Step[]): void {
  const byId = new Map<string, Step>();
  for (const step of steps) {
    if (byId.has(step.id)) throw badFormula(step.place, `another step has the id ${step.id}`);
    byId.set(step.id, step);
  }
  for (const step of steps) {
    const unknown = step.needs.find((id) => !byId.has(id));
    if (unknown !== undefined)
      throw badFormula(step.place, `the step ${step.id} needs ${unknown}, but there is no such step`);
  }
  const [cycle] = findCycles(byId.keys(), (id) => byId.get(id)?.needs ?? []);
  const first = steps.find(({ id }) => id === cycle?.[0]);
  if (cycle && first) throw badFormula(first.place, `the steps need each other in a cycle: ${cycle.join(' → ')}`);
}
