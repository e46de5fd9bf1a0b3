import { isObject } from '../../merge/codec/json.js';

/** Gas Town's convoy is a workflow in other words: `legs` run side by side, and a `synthesis` follows them. */
export function convoyAsWorkflow(formula: unknown): unknown {
  if (!isObject(formula) || formula.type !== 'convoy' || !Array.isArray(formula.legs) || formula.steps) return formula;
  const { legs, synthesis, inputs, ...rest } = formula;
  const legIds = legs.flatMap((leg) => (isObject(leg) && leg.id ? [leg.id] : []));
  const last = isObject(synthesis) ? [{ id: 'synthesis', depends_on: legIds, ...synthesis }] : [];
  const vars = { ...(isObject(inputs) && inputs), ...(isObject(rest.vars) && rest.vars) };
  const steps = [...legs, ...last].map((step) => withPlainVariables(step, Object.keys(vars)));
  return { ...rest, type: 'workflow', vars, steps };
}

/** A convoy writes `{{.topic}}` for `{{topic}}`. */
function withPlainVariables(step: unknown, names: string[]): unknown {
  if (!isObject(step)) return step;
  const respell = (text: string): string =>
    text.replace(/\{\{ *\.(\w+) *\}\}/g, (whole, name: string) => (names.includes(name) ? `{{${name}}}` : whole));
  return Object.fromEntries(
    Object.entries(step).map(([key, value]) => [key, typeof value === 'string' ? respell(value) : value]),
  );
}
