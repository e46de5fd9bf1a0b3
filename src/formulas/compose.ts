import picomatch from 'picomatch';
import { invalid } from '../text/input.js';
import { badFormula, type Formula, placeIn, type StepDefinition } from './parse.js';
import { checkSteps, redirectNeeds, type Step, toStep } from './steps.js';
import { fill, matchAll, resolveVariables, type Values } from './variables.js';

export interface Workflow {
  title: string;
  description: string;
  steps: Step[];
}

interface Composer {
  find: (name: string) => Formula;
  given: Values;
  /** The variables that any formula in use has declared. */
  declared: Set<string>;
}

const MAX_STEPS = 2000;
const MAX_EXPANSION_DEPTH = 8;

/** A formula's steps with its variables filled in, its expansions expanded and its aspects woven in. */
export function compose(formula: Formula, given: Values, aspects: readonly string[], find: Composer['find']): Workflow {
  if (formula.type === 'aspect')
    throw invalid(
      `${formula.name} is an aspect, which adds steps to a workflow.`,
      `Run \`sl pour WORKFLOW --aspect ${formula.name}\`.`,
    );
  const composer = { find, given, declared: new Set<string>() };
  const values = valuesFor(composer, formula, new Map());
  const own: Step[] =
    formula.type === 'expansion'
      ? [{ id: formula.name, title: formula.name, needs: [], expand: formula.name, place: formula.source }]
      : formula.steps.map((step, index) =>
          toStep(step, { id: `step-${index + 1}`, place: placeIn(formula.source, `steps[${index}]`), values }),
        );
  if (own.length === 0) throw badFormula(formula.source, 'it has no steps');
  checkSteps(own);
  let steps = expandAll(composer, withComposeRules(formula, own, values), values, 0);
  for (const name of new Set([...(formula.compose?.aspects ?? []), ...aspects]))
    steps = weave(composer, formula, requireType(find(name), 'aspect'), steps, values);
  checkSteps(steps);
  const unknown = [...given.keys()].find((name) => !composer.declared.has(name));
  if (unknown !== undefined)
    throw invalid(
      `The formula ${formula.name} has no variable ${unknown}.`,
      `Its variables are: ${[...composer.declared].join(', ') || 'none'}.`,
    );
  const text = (field: 'title' | 'description'): string =>
    fill(formula[field] ?? '', values, placeIn(formula.source, field));
  return {
    title: text('title') || [formula.name, [...values.values()].filter(Boolean).join(', ')].filter(Boolean).join(': '),
    description: text('description'),
    steps,
  };
}

/** An expansion or an aspect also sees the variables of the formula that uses it. */
function valuesFor(
  composer: Composer,
  formula: Formula,
  outer: Values,
  overrides: Record<string, string> = {},
): Values {
  for (const name of Object.keys(formula.vars)) composer.declared.add(name);
  const inherited = [...outer].filter(([, value]) => value !== '');
  const unknown = Object.keys(overrides).find((name) => !Object.hasOwn(formula.vars, name));
  if (unknown !== undefined)
    throw badFormula(formula.source, `it is given the variable ${unknown}, which it does not declare`);
  return new Map([
    ...outer,
    ...resolveVariables(formula, new Map([...composer.given, ...inherited, ...Object.entries(overrides)])),
  ]);
}

function requireType(formula: Formula, type: Formula['type']): Formula {
  if (formula.type !== type)
    throw badFormula(formula.source, `${formula.name} is used as an ${type}, but its type is ${formula.type}`);
  return formula;
}

/** A glob matches a step's id, alone or after the formula's name, so `*.deploy` finds a step `deploy`. */
function matching(formula: Formula, glob: string, steps: readonly Step[], place: string): Step[] {
  const hits = matchAll(
    () => picomatch.makeRe(glob, { dot: true, noextglob: true }),
    steps.flatMap(({ id }) => [id, `${formula.name}.${id}`]),
    place,
  );
  return steps.filter((_, index) => hits[2 * index] || hits[2 * index + 1]);
}

function withComposeRules(formula: Formula, steps: Step[], values: Values): Step[] {
  const { expand = [], map = [] } = formula.compose ?? {};
  const place = placeIn(formula.source, 'compose');
  const unknown = expand.find(({ target }) => !steps.some(({ id }) => id === target));
  if (unknown) throw badFormula(place, `it expands ${unknown.target}, but there is no such step`);
  const mapped = map.map((rule) => ({ rule, targets: matching(formula, rule.select, steps, place) }));
  return steps.map((step) => {
    const rule =
      expand.find(({ target }) => target === step.id) ?? mapped.find(({ targets }) => targets.includes(step))?.rule;
    const vars = Object.entries(rule?.vars ?? {}).map(([name, value]) => [name, fill(value, values, place)] as const);
    return rule ? { ...step, expand: rule.with, expand_vars: Object.fromEntries(vars) } : step;
  });
}

/** A template's steps take the place of the step that they expand: A → deploy → B becomes A → build → ship → B. */
function expandAll(composer: Composer, initial: Step[], values: Values, depth: number): Step[] {
  let steps = initial;
  for (const { id, expand } of initial) {
    const target = expand === undefined ? undefined : steps.find((step) => step.id === id);
    if (!target || expand === undefined) continue;
    if (depth >= MAX_EXPANSION_DEPTH)
      throw badFormula(
        target.place,
        `the expansion ${expand} nests more than ${MAX_EXPANSION_DEPTH} deep; does it expand itself?`,
      );
    if (target.gate || target.type === 'gate')
      throw badFormula(target.place, `the step ${id} has a gate, which expanding it would drop`);
    const expansion = requireType(composer.find(expand), 'expansion');
    const inner = valuesFor(composer, expansion, values, target.expand_vars);
    const parts = expandAll(composer, templateSteps(expansion, target, inner), inner, depth + 1);
    const [ids, needed] = [new Set(parts.map((part) => part.id)), new Set(parts.flatMap((part) => part.needs))];
    const wired = parts.map((part) =>
      part.needs.some((other) => ids.has(other)) ? part : { ...part, needs: [...part.needs, ...target.needs] },
    );
    steps = redirectNeeds(
      steps,
      id,
      [...ids].filter((other) => !needed.has(other)),
    ).flatMap((step) => (step.id === id ? wired : step));
    refuseTooMany(steps, target.place);
  }
  const [first] = initial;
  if (first) refuseTooMany(steps, first.place);
  return steps;
}

/** Expanding `deploy` turns the template's `build` into `deploy.build`, so one expansion can serve several steps. */
function templateSteps(expansion: Formula, target: Step, values: Values): Step[] {
  const key = expansion.template.length > 0 ? 'template' : 'steps';
  if (expansion[key].length === 0) throw badFormula(expansion.source, 'it has no template');
  const local = new Set(expansion[key].flatMap(({ id }) => (id === undefined || id.includes('{target') ? [] : id)));
  const scoped = (id: string): string => (local.has(id) ? `{target}.${id}` : id);
  return expansion[key].map((step, index) => {
    const definition = {
      ...step,
      id: step.id && scoped(step.id),
      needs: step.needs?.map(scoped),
      depends_on: step.depends_on?.map(scoped),
    };
    return toStep(definition, {
      id: `${target.id}.${index + 1}`,
      place: placeIn(expansion.source, `${key}[${index}]`),
      values,
      placeholders: placeholdersFor('target', target),
    });
  });
}

/** Advice wraps a step: A → deploy → B becomes A → before → deploy → after → B. It is not itself advised. */
function weave(composer: Composer, formula: Formula, aspect: Formula, initial: Step[], outer: Values): Step[] {
  const values = valuesFor(composer, aspect, outer);
  let steps = initial;
  for (const [index, advice] of aspect.advice.entries()) {
    const place = placeIn(aspect.source, `advice[${index}]`);
    for (const target of matching(formula, advice.target, initial, place)) {
      const make = (definition: StepDefinition, when: string): Step =>
        toStep(definition, {
          id: `${target.id}.${aspect.name}-${when}-${index + 1}`,
          place: `${place}.${when}`,
          values,
          placeholders: placeholdersFor('step', target),
        });
      const [before, after] = [
        advice.before && make(advice.before, 'before'),
        advice.after && make(advice.after, 'after'),
      ];
      steps = (after ? redirectNeeds(steps, target.id, [after.id]) : steps).flatMap((step) => {
        if (step.id !== target.id) return step;
        const first = before
          ? [
              { ...before, needs: [...before.needs, ...step.needs] },
              { ...step, needs: [before.id] },
            ]
          : [step];
        return after ? [...first, { ...after, needs: [...after.needs, step.id] }] : first;
      });
      refuseTooMany(steps, place);
    }
  }
  return expandAll(composer, steps, values, 0);
}

function placeholdersFor(name: string, { id, title, description = '' }: Step): Values {
  return new Map(
    Object.entries({ [name]: id, [`${name}.id`]: id, [`${name}.title`]: title, [`${name}.description`]: description }),
  );
}

function refuseTooMany(steps: Step[], place: string): void {
  if (steps.length > MAX_STEPS) throw badFormula(place, `the formula has more than the limit of ${MAX_STEPS} steps`);
}
