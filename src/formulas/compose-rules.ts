// A formula's `compose` table changes its steps from outside, which lets it change inherited ones.
import { badFormula, placeIn } from './errors.js';
import { expandAll, type LoadFormula } from './expand.js';
import { matchingSteps } from './patterns.js';
import type { Formula } from './schema.js';
import { type Step, withNeeds } from './steps.js';
import { fillValues, type Scope } from './variables.js';

interface ExpansionRule {
  with: string;
  vars?: Record<string, string>;
}

/** Each `branch` runs its steps side by side, between `from` and `join`. */
export function withBranches(formula: Formula, initial: Step[]): Step[] {
  let steps = initial;
  for (const { from, steps: branches, join } of formula.compose?.branch ?? []) {
    const unknown = [from, ...branches, join].find((name) => !initial.some(({ id }) => id === name));
    if (unknown !== undefined)
      throw badFormula(placeIn(formula.source, 'compose.branch'), `it names ${unknown}, but there is no such step`);
    steps = steps.map((step) => {
      if (step.id === join) return withNeeds(step, branches);
      return branches.includes(step.id) ? withNeeds(step, [from]) : step;
    });
  }
  return steps;
}

/** Marks the steps that `expand` and `map` name. Of several rules for a step, the first wins. */
export function withExpansionRules(formula: Formula, steps: Step[], scope: Scope): Step[] {
  const { expand = [], map = [] } = formula.compose ?? {};
  const place = placeIn(formula.source, 'compose');
  const mapped = map.map((rule) => ({ rule, targets: matchingSteps(formula.name, rule.select, steps, place) }));
  return steps.map((step) => {
    const rule =
      expand.find(({ target }) => target === step.id) ?? mapped.find(({ targets }) => targets.includes(step))?.rule;
    return rule ? marked(step, rule, scope, place) : step;
  });
}

/** An `expand` rule may also name a step that an earlier expansion made. */
export function expandMadeSteps(
  formula: Formula,
  own: Step[],
  expanded: Step[],
  scope: Scope,
  load: LoadFormula,
): Step[] {
  const place = placeIn(formula.source, 'compose');
  const done = new Set(own.map(({ id }) => id));
  let steps = expanded;
  for (const rule of formula.compose?.expand ?? []) {
    if (done.has(rule.target)) continue;
    done.add(rule.target);
    if (!steps.some(({ id }) => id === rule.target))
      throw badFormula(place, `it expands ${rule.target}, but there is no such step`);
    const withRule = steps.map((step) => (step.id === rule.target ? marked(step, rule, scope, place) : step));
    steps = expandAll(withRule, scope, load);
  }
  return steps;
}

function marked(step: Step, rule: ExpansionRule, scope: Scope, place: string): Step {
  const vars = fillValues(rule.vars ?? {}, { ...scope, isLeftOut: step.isLeftOut === true }, place);
  return { ...step, expand: rule.with, expand_vars: vars };
}
