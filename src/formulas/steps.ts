import { findCycles } from '../../merge/graph.js';
import { badFormula, type StepDefinition } from './parse.js';
import { fill, type Values } from './variables.js';

/** A step with its texts filled in. */
export interface Step extends Omit<StepDefinition, 'depends_on'> {
  id: string;
  needs: string[];
  /** Where it was defined, for an error. */
  place: string;
}

export function toStep(
  definition: StepDefinition,
  { id, place, values, placeholders }: { id: string; place: string; values: Values; placeholders?: Values },
): Step {
  const text = (value: string): string => fill(value, values, place, placeholders);
  const optional = (value: string | undefined): string | undefined => value && text(value);
  const { depends_on: dependsOn = [], needs = [], gate, expand_vars: expandVars, ...rest } = definition;
  return {
    ...rest,
    place,
    id: optional(definition.id) ?? id,
    title: text(definition.title),
    description: optional(definition.description),
    acceptance_criteria: optional(definition.acceptance_criteria),
    priority: optional(definition.priority),
    assignee: optional(definition.assignee),
    labels: definition.labels?.map(text),
    needs: [...new Set([...needs, ...dependsOn].map(text))],
    gate: gate && { ...gate, approvers: gate.approvers?.map(text) },
    expand_vars:
      expandVars && Object.fromEntries(Object.entries(expandVars).map(([name, value]) => [name, text(value)])),
  };
}

/** Whoever needed that step now needs these instead. */
export function redirectNeeds(steps: readonly Step[], from: string, to: readonly string[]): Step[] {
  return steps.map((step) =>
    step.needs.includes(from)
      ? { ...step, needs: [...new Set(step.needs.flatMap((id) => (id === from ? to : id)))] }
      : step,
  );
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
