import { buildSteps, idsIn, contextFor } from './build-steps.js';
import { badFormula, placeIn } from './errors.js';
import type { Formula } from './schema.js';
import { inSequence, redirectNeeds, refuseTooMany, type Step } from './steps.js';
import { type Scope, scopeOf } from './variables.js';

/** Finds a formula that must be of that type. */
export type LoadFormula = (name: string, type: Formula['type']) => Formula;

const MAX_EXPANSION_DEPTH = 8;

/** A template's steps take the place of the step that they expand: A → deploy → B becomes A → build → ship → B. */
export function expandAll(initial: Step[], outer: Scope, load: LoadFormula, depth = 0): Step[] {
  let steps = initial;
  for (const { id, expand } of initial) {
    const target = expand === undefined ? undefined : steps.find((step) => step.id === id);
    if (!target || expand === undefined) continue;
    if (depth >= MAX_EXPANSION_DEPTH)
      throw badFormula(
        target.place,
        `the expansion ${expand} nests more than ${MAX_EXPANSION_DEPTH} deep; does it expand itself?`,
      );
    const expansion = load(expand, 'expansion');
    const scope = scopeOf(expansion, { ...outer, isLeftOut: target.isLeftOut === true }, target.expand_vars);
    const parts = expandAll(templateSteps(expansion, target, scope), scope, load, depth + 1);
    steps = steps.some(({ parent }) => parent === id) ? putInside(steps, target, parts) : replace(steps, target, parts);
    refuseTooMany(steps, target.place);
  }
  return steps;
}

function replace(steps: Step[], target: Step, parts: Step[]): Step[] {
  if (target.gate || target.type === 'gate')
    throw badFormula(target.place, `the step ${target.id} has a gate, which expanding it would drop`);
  const sequence = inSequence([parts], target.needs);
  return redirectNeeds(steps, target.id, sequence.last).flatMap((step) =>
    step.id === target.id ? sequence.steps : step,
  );
}

/** A step with children must stay to hold them, so the template's steps join them. */
function putInside(steps: Step[], target: Step, parts: Step[]): Step[] {
  const children = parts.map((part) => (part.parent === target.parent ? { ...part, parent: target.id } : part));
  return steps.flatMap((step) => (step === target ? [{ ...target, expand: undefined }, ...children] : step));
}

/** Expanding `deploy` turns the template's `build` into `deploy.build`, so one expansion can serve several steps. */
function templateSteps(expansion: Formula, target: Step, scope: Scope): Step[] {
  const key = expansion.template.length > 0 ? 'template' : 'steps';
  if (expansion[key].length === 0) throw badFormula(expansion.source, 'it has no template');
  const idPrefix = `${target.id}.`;
  const local = idsIn(expansion[key]).filter((id) => !id.includes('{target'));
  return buildSteps(
    expansion[key],
    { place: placeIn(expansion.source, key), idPrefix },
    { ...contextFor('target', target, scope), prefixes: new Map(local.map((id) => [id, idPrefix])) },
  );
}
