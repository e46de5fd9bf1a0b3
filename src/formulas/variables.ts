import { runInNewContext } from 'node:vm';
import { messageOf } from '../../merge/error.js';
import { invalid } from '../text/input.js';
import { badFormula, type Formula, placeIn, type Variable } from './parse.js';

export type Values = ReadonlyMap<string, string>;

const PATTERN_TIME_LIMIT = 1000;
const MAX_TEXT_LENGTH = 2 ** 20;

/** Each declared variable's value: the given one, else its default, else nothing. */
export function resolveVariables(formula: Formula, given: Values): Map<string, string> {
  return new Map(
    Object.entries(formula.vars).map(([name, variable]) => [name, resolve(formula, name, variable, given.get(name))]),
  );
}

/** Fills in `{{variable}}` and the given `{placeholder}`s in one pass, so that a value is never read as a template. */
export function fill(text: string, values: Values, place: string, placeholders: Values = new Map()): string {
  let length = text.length;
  return text.replace(/\{\{ *([\w.-]+) *\}\}|\{[\w.]+\}/g, (whole, name: string | undefined) => {
    const value = name === undefined ? (placeholders.get(whole.slice(1, -1)) ?? whole) : values.get(name);
    if (value === undefined)
      throw badFormula(
        place,
        `the variable ${name} is not declared`,
        `Add [vars.${name}] to the formula. Nothing was written.`,
      );
    length += value.length;
    if (length > MAX_TEXT_LENGTH) throw badFormula(place, 'the text grows past 1 MiB');
    return value;
  });
}

/** A pattern from a file can backtrack for years, so it runs under a time limit. */
export function matchAll(pattern: () => RegExp, texts: readonly string[], place: string): boolean[] {
  try {
    return runInNewContext(
      'texts.map((text) => pattern.test(text))',
      { pattern: pattern(), texts },
      { timeout: PATTERN_TIME_LIMIT },
    ) as boolean[];
  } catch (error) {
    throw badFormula(place, error instanceof SyntaxError ? messageOf(error) : 'the pattern takes too long to match');
  }
}

function resolve(
  { name: formula, source }: Formula,
  name: string,
  variable: Variable,
  given: string | undefined,
): string {
  const value = given ?? variable.default;
  const hint = `Add --var ${name}=VALUE${variable.description ? ` (${variable.description})` : ''}. Nothing was written.`;
  if (variable.required && !value) throw invalid(`The formula ${formula} needs the variable ${name}.`, hint);
  if (value === undefined) return '';
  if (variable.enum && !variable.enum.includes(value))
    throw invalid(`The variable ${name} must be one of: ${variable.enum.join(', ')}; got "${value}".`, hint);
  const { pattern } = variable;
  if (
    pattern !== undefined &&
    !matchAll(() => new RegExp(pattern), [value], placeIn(source, `vars.${name}.pattern`))[0]
  ) {
    throw invalid(`The variable ${name} must match ${pattern}; got "${value}".`, hint);
  }
  return value;
}
