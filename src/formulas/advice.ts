import { buildStep, contextFor } from './build-steps.js';
import { placeIn } from './errors.js';
import { matchingSteps } from './patterns.js';
import type { Advice, Formula } from './schema.js';
import { inSequence, redirectNeeds, refuseTooMany, type Step } from './steps.js';
import type { Scope } from './variables.js';

type Side = 'before' | 'after';

/** Advice wraps a step: A → deploy → B becomes A → before → deploy → after → B. It is not itself advised. */
export function weave(initial: Step[], workflowName: string, aspect: Formula, scope: Scope): Step[] {
  const candidates = initial.filter((step) => !step.isLeftOut);
  let steps = initial;
  for (const [index, advice] of aspect.advice.entries()) {
    const place = advice.place ?? placeIn(aspect.source, `advice[${index}]`);
    for (const target of matchingSteps(workflowName, advice.target, candidates, place)) {
      const build = (side: Side): Step[][] =>
        buildSide(advice, side, { place, id: `${target.id}.${aspect.name}-${side}-${index + 1}` }, target, scope);
      steps = wrap(steps, target.id, build('before'), build('after'));
      refuseTooMany(steps, place);
    }
  }
  return steps;
}

function buildSide(
  advice: Advice,
  side: Side,
  { place, id }: { place: string; id: string },
  target: Step,
  scope: Scope,
): Step[][] {
  const context = contextFor('step', target, scope);
  const single = advice[side];
  const around = (advice.around?.[side] ?? []).map((definition, index) =>
    buildStep(definition, { place: `${place}.around.${side}[${index}]`, id: `${id}.${index + 1}` }, context),
  );
  return single ? [buildStep(single, { place: `${place}.${side}`, id }, context), ...around] : around;
}

function wrap(steps: Step[], id: string, before: Step[][], after: Step[][]): Step[] {
  const following = inSequence(after, [id]);
  return redirectNeeds(steps, id, following.last).flatMap((step) => {
    if (step.id !== id) return step;
    const leading = inSequence(before, step.needs);
    return [...leading.steps, { ...step, needs: leading.last }, ...following.steps];
  });
}
