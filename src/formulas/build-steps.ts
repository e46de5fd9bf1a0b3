// Turns the steps of a file into a flat list: texts filled in, conditions decided, children and loops unfolded.
import { holds } from './condition.js';
import { badFormula, refuseMisspelling } from './errors.js';
import { reminderOf, roundsOf } from './loop.js';
import type { Loop, StepDefinition } from './schema.js';
import { inSequence, MAX_STEPS, type Step, tooManySteps } from './steps.js';
import { fill, fillValues, isUnfilled, type Scope, type Values } from './variables.js';

interface StepContext {
  scope: Scope;
  /** The steps that these are inside, the innermost last. */
  ancestors: string[];
  /** What goes before each id that belongs to a template or a loop's body, so that every copy has its own. */
  prefixes: Values;
}

/** Where a list of steps is written, and how the ids of those that have none begin. */
interface ListOrigin {
  place: string;
  idPrefix: string;
}

const STEP_TYPES = ['task', 'human', 'gate', 'bug', 'feature', 'epic'];
// Steps that are left out don't count against the limit, but building them must end too.
const MAX_STEPS_BUILT = 5 * MAX_STEPS;

export function buildSteps(definitions: StepDefinition[], origin: ListOrigin, context: StepContext): Step[] {
  return definitions.flatMap((definition, index) => {
    const place = definition.place ?? `${origin.place}[${index}]`;
    return buildStep(definition, { place, id: `${origin.idPrefix}${index + 1}` }, context);
  });
}

/** The step, with whatever is inside it. */
export function buildStep(
  definition: StepDefinition,
  origin: { place: string; id: string },
  outer: StepContext,
): Step[] {
  const { place } = origin;
  const { condition = '', children = [], loop } = definition;
  if (++outer.scope.pouring.stepsBuilt > MAX_STEPS_BUILT) throw tooManySteps(place);
  const isLeftOut = !holds(condition, outer.scope, place) || outer.scope.isLeftOut;
  const context = { ...outer, scope: { ...outer.scope, isLeftOut } };
  const step = filledStep(definition, origin, context);
  if (loop) {
    if (children.length > 0 || step.expand || step.gate || step.type === 'gate')
      throw badFormula(place, `the loop ${step.id} gives way to its body, so put children, expand and gates there`);
    return unfoldLoop(step, loop, context);
  }
  const inside = { ...context, ancestors: [...outer.ancestors, step.id] };
  return [step, ...buildSteps(children, { place: `${place}.children`, idPrefix: `${step.id}.` }, inside)];
}

/** The ids that a list of steps gives out, with those of their children. */
export function idsIn(definitions: StepDefinition[]): string[] {
  return definitions.flatMap(({ id, children = [] }) => [...(id === undefined ? [] : [id]), ...idsIn(children)]);
}

/** For steps that stand in for a step or beside it, and know it as `{name}`, `{name.title}` and so on. */
export function contextFor(name: string, { id, title, description = '', parent }: Step, scope: Scope): StepContext {
  const placeholders = new Map(
    Object.entries({ [name]: id, [`${name}.id`]: id, [`${name}.title`]: title, [`${name}.description`]: description }),
  );
  return { scope: { ...scope, placeholders }, ancestors: parent === undefined ? [] : [parent], prefixes: new Map() };
}

/** The loop's own step is left out and needs the last round, so whoever needs the loop waits for that. */
function unfoldLoop(step: Step, loop: Loop, outer: StepContext): Step[] {
  const place = `${step.place}.loop`;
  const reminder = reminderOf(loop, outer.scope, place);
  const rounds = roundsOf(loop, outer.scope, place).map((scope, index) => {
    const idPrefix = `${step.id}.iter${index + 1}.`;
    const prefixes = new Map([...outer.prefixes, ...idsIn(loop.body).map((id) => [id, idPrefix] as const)]);
    const body = buildSteps(loop.body, { place: `${place}.body`, idPrefix }, { ...outer, scope, prefixes });
    return body.map((part) => ({ ...part, notes: [part.notes, reminder].filter(Boolean).join('\n\n') }));
  });
  const { steps, last } = inSequence(rounds, step.needs);
  return [...steps, { ...step, needs: last, isLeftOut: true }];
}

function filledStep(
  definition: StepDefinition,
  { place, id: defaultId }: { place: string; id: string },
  { scope, ancestors, prefixes }: StepContext,
): Step {
  const text = (value: string): string => fill(value, scope, place);
  const prose = (value: string | undefined): string | undefined => value && fill(value, scope, place, 'prose');
  const idOf = (written: string): string => (prefixes.get(written) ?? '') + text(written);
  const { title, assignee, gate, needs = [], depends_on: dependsOn = [], expand_vars: expandVars = {} } = definition;
  if (title === undefined && definition.id === undefined) throw badFormula(place, 'a step needs a title or an id');
  const type = definition.type?.toLowerCase();
  if (type) refuseMisspelling(place, 'type', type, STEP_TYPES);
  const id = definition.id === undefined ? defaultId : idOf(definition.id);
  const priority = definition.priority && text(definition.priority);
  return {
    id,
    place,
    type,
    parent: ancestors.at(-1),
    isLeftOut: scope.isLeftOut,
    title: title === undefined ? id : text(title),
    description: prose(definition.description),
    acceptance_criteria: prose(definition.acceptance_criteria ?? definition.acceptance),
    notes: prose(definition.notes),
    priority: priority && isUnfilled(priority, scope) ? undefined : priority,
    assignee: assignee && text(assignee),
    labels: definition.labels?.map(text),
    // A parent is done when its children are, so a child that waited for it would wait for ever.
    needs: [...new Set([...needs, ...dependsOn].map(idOf))].filter((other) => !ancestors.includes(other)),
    gate: gate && { ...gate, approvers: gate.approvers?.map(text) },
    expand: definition.expand,
    expand_vars: fillValues(expandVars, scope, place),
  };
}
