import { LedgerError } from '../../merge/error.js';
import { invalid } from '../text/errors.js';
import { badFormula, placeIn, refuseMisspelling } from './errors.js';
import { matchesPattern } from './patterns.js';
import type { Formula, Variable } from './schema.js';

export type Values = ReadonlyMap<string, string>;

/** What one pouring is given, and what it learns as it goes. */
export interface Pouring {
  given: Values;
  /** The variables that a formula in use declares or uses. */
  known: Set<string>;
  /** The variables that need a value and have none. Their placeholders stay in the texts. */
  missing: Map<string, Variable>;
  stepsBuilt: number;
  textLength: number;
}

/** The variables that a text can see. */
export interface Scope {
  pouring: Pouring;
  declared: ReadonlyMap<string, Variable>;
  values: Values;
  /** Written in single braces, such as `{step.id}`. */
  placeholders: Values;
  /** Under a false condition, nothing is asked for. */
  isLeftOut: boolean;
}

const BRACES = /\{\{ *([\w.-]+) *\}\}|\{([\w.-]+)\}/g;
const PLAIN_NAME = /^[a-z_][\w-]*$/i;
const MAX_TEXT_LENGTH = 2 ** 20;
const MAX_TOTAL_LENGTH = 2 ** 26;

export function emptyScope(given: Values): Scope {
  const pouring: Pouring = { given, known: new Set(), missing: new Map(), stepsBuilt: 0, textLength: 0 };
  return { pouring, declared: new Map(), values: new Map(), placeholders: new Map(), isLeftOut: false };
}

/** An expansion or an aspect also sees the variables of the formula that uses it. */
export function scopeOf(formula: Formula, outer: Scope, overrides: Record<string, string> = {}): Scope {
  const { pouring } = outer;
  for (const name of Object.keys(overrides))
    refuseMisspelling(formula.source, 'given variable', name, Object.keys(formula.vars));
  const inherited = [...outer.values].filter(([, value]) => value !== '');
  const offered = new Map([...pouring.given, ...inherited, ...Object.entries(overrides)]);
  const values = new Map([...outer.values, ...Object.entries(overrides)]);
  for (const [name, variable] of Object.entries(formula.vars)) {
    pouring.known.add(name);
    const value = offered.get(name) ?? variable.default;
    if (variable.required && !value) {
      values.delete(name);
      askFor(outer, name, variable);
    } else if (value !== undefined) {
      if (!isUnfilled(value, outer)) checkValue(formula, name, variable, value);
      values.set(name, value);
    } else if (variable.required === false) values.set(name, '');
  }
  return { ...outer, values, declared: new Map([...outer.declared, ...Object.entries(formula.vars)]) };
}

/** Beads lets `--var` set a variable that the formula uses and never declares. */
export function valueOf(name: string, { values, declared, pouring }: Scope): string | undefined {
  if (PLAIN_NAME.test(name)) pouring.known.add(name);
  return values.get(name) ?? (declared.has(name) ? undefined : pouring.given.get(name));
}

/**
 * Fills in `{{variable}}`s and `{placeholder}`s in one pass, so that a value is never read as a template.
 * Prose often quotes other templates, so there a name that is neither declared nor given stays as it is.
 */
export function fill(text: string, scope: Scope, place: string, kind: 'field' | 'prose' = 'field'): string {
  let length = text.length;
  const filled = text.replace(BRACES, (whole, name: string | undefined, placeholder: string) => {
    const value = name === undefined ? scope.placeholders.get(placeholder) : variableText(name, scope, kind);
    length += value?.length ?? 0;
    if (length > MAX_TEXT_LENGTH) throw badFormula(place, 'the text grows past 1 MiB');
    return value ?? whole;
  });
  scope.pouring.textLength += filled.length;
  if (scope.pouring.textLength > MAX_TOTAL_LENGTH) throw badFormula(place, "the formula's texts grow past 64 MiB");
  return filled;
}

export function fillValues(values: Record<string, string>, scope: Scope, place: string): Record<string, string> {
  return Object.fromEntries(Object.entries(values).map(([name, value]) => [name, fill(value, scope, place)]));
}

/** Whether a filled text still shows a variable that has no value. */
export function isUnfilled(text: string, { pouring, isLeftOut }: Scope): boolean {
  return isLeftOut ? text.includes('{{') : [...pouring.missing.keys()].some((name) => text.includes(`{{${name}}}`));
}

/** Its `details.variables` lets a front end ask for each. */
export function missingVariables(formulaName: string, missing: Pouring['missing']): LedgerError {
  const variables = [...missing].map(([name, { description, enum: choices }]) => ({ name, description, choices }));
  const names = variables.map(({ name }) => name).join(', ');
  return new LedgerError(
    'INVALID_INPUT',
    `The formula ${formulaName} needs the ${missing.size === 1 ? 'variable' : 'variables'} ${names}.`,
    hintFor([...missing]),
    { variables },
  );
}

function variableText(name: string, scope: Scope, kind: 'field' | 'prose'): string | undefined {
  const value = valueOf(name, scope);
  if (value !== undefined) return value;
  const variable = scope.declared.get(name);
  if (!variable && (kind === 'prose' || !PLAIN_NAME.test(name))) return undefined;
  askFor(scope, name, variable ?? {});
  return `{{${name}}}`;
}

function askFor({ pouring, isLeftOut }: Scope, name: string, variable: Variable): void {
  if (!isLeftOut && !pouring.missing.has(name)) pouring.missing.set(name, variable);
}

function checkValue({ source }: Formula, name: string, variable: Variable, value: string): void {
  const { enum: choices, pattern } = variable;
  const hint = hintFor([[name, variable]]);
  if (choices && !choices.includes(value))
    throw invalid(`The variable ${name} must be one of: ${choices.join(', ')}; got "${value}".`, hint);
  if (pattern !== undefined && !matchesPattern(pattern, value, placeIn(source, `vars.${name}.pattern`)))
    throw invalid(`The variable ${name} must match ${pattern}; got "${value}".`, hint);
}

function hintFor(variables: [string, Variable][]): string {
  const flags = variables.map(
    ([name, { description }]) => `--var ${name}=VALUE${description ? ` (${description})` : ''}`,
  );
  return `Add ${flags.join('\nand ')}. Nothing was written.`;
}
