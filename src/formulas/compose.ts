import { invalid } from '../text/errors.js';
import { weave } from './advice.js';
import { buildSteps } from './build-steps.js';
import { expandMadeSteps, withBranches, withExpansionRules } from './compose-rules.js';
import { badFormula, placeIn } from './errors.js';
import { expandAll, type LoadFormula } from './expand.js';
import { type FindFormula, withInherited } from './inherit.js';
import type { Formula } from './schema.js';
import { checkSteps, refuseTooMany, type Step, withoutLeftOut, withParentsNeeds } from './steps.js';
import { emptyScope, fill, type Pouring, type Scope, scopeOf, type Values } from './variables.js';

export interface Workflow {
  title: string;
  description: string;
  /** A parent comes before its children. */
  steps: Step[];
  missing: Pouring['missing'];
  /** Of every formula that took part. */
  unusedKeys: string[];
}

/** A formula's steps with its variables filled in, its expansions expanded and its aspects woven in. */
export function compose(written: Formula, given: Values, aspects: readonly string[], find: FindFormula): Workflow {
  if (written.type === 'aspect')
    throw invalid(
      `${written.name} is an aspect, which adds steps to a workflow.`,
      `Run \`sl pour WORKFLOW --aspect ${written.name}\`.`,
    );
  const formula = withInherited(written, find);
  const unusedKeys = new Set(formula.unused_keys);
  const load: LoadFormula = (name, type) => {
    const other = withInherited(requireType(find(name), type), find);
    for (const key of other.unused_keys) unusedKeys.add(key);
    return other;
  };
  const scope = scopeOf(formula, emptyScope(given));
  let steps = workflowSteps(formula, scope, load);
  for (const name of new Set([...(formula.compose?.aspects ?? []), ...aspects])) {
    const aspect = load(name, 'aspect');
    const inner = scopeOf(aspect, scope);
    steps = expandAll(weave(steps, formula.name, aspect, inner), inner, load);
  }
  const title = fill(formula.title ?? '', scope, placeIn(formula.source, 'title')) || defaultTitle(formula, scope);
  const description = fill(formula.description ?? '', scope, placeIn(formula.source, 'description'), 'prose');
  refuseUnknownVariables(formula, scope.pouring);
  const { missing } = scope.pouring;
  return { title, description, steps: finalSteps(formula, steps), missing, unusedKeys: [...unusedKeys] };
}

function workflowSteps(formula: Formula, scope: Scope, load: LoadFormula): Step[] {
  const { name, source } = formula;
  if (formula.type === 'expansion')
    return expandAll([{ id: name, title: name, needs: [], expand: name, place: source }], scope, load);
  if (formula.steps.length === 0) throw badFormula(source, 'it has no steps');
  const origin = { place: placeIn(source, 'steps'), idPrefix: 'step-' };
  const own = withBranches(formula, buildSteps(formula.steps, origin, { scope, ancestors: [], prefixes: new Map() }));
  refuseTooMany(own, source);
  checkSteps(own);
  const advised = weave(withExpansionRules(formula, own, scope), name, formula, scope);
  return expandMadeSteps(formula, own, expandAll(advised, scope, load), scope, load);
}

function finalSteps({ source }: Formula, linked: Step[]): Step[] {
  checkSteps(linked);
  const steps = withParentsNeeds(withoutLeftOut(linked));
  if (steps.length === 0)
    throw badFormula(source, 'its conditions leave out every step', 'Set a variable with --var. Nothing was written.');
  checkSteps(steps);
  return steps;
}

function defaultTitle({ name }: Formula, { values }: Scope): string {
  return [name, [...values.values()].filter(Boolean).join(', ')].filter(Boolean).join(': ');
}

function requireType(formula: Formula, type: Formula['type']): Formula {
  if (formula.type !== type)
    throw badFormula(formula.source, `${formula.name} is used as an ${type}, but its type is ${formula.type}`);
  return formula;
}

function refuseUnknownVariables({ name }: Formula, { given, known }: Pouring): void {
  const unknown = [...given.keys()].find((variable) => !known.has(variable));
  if (unknown === undefined) return;
  throw invalid(
    `The formula ${name} has no variable ${unknown}.`,
    `Its variables are: ${[...known].join(', ') || 'none'}.`,
  );
}
