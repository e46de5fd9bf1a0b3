import { badFormula, refuseMisspelling } from './errors.js';
import { fill, type Scope, valueOf } from './variables.js';

const FALSE_VALUES = new Set(['', 'false', '0', 'no', 'off']);
const TEST = /^(?<not>!?) *(?<quote>["']?)\{\{ *(?<name>[\w.-]+) *\}\}\k<quote>(?: *(?<operator>[=!]=)(?<other>.*))?$/;

/** Whether a step is poured. `&&` binds tighter than `||`. */
export function holds(condition: string, scope: Scope, place: string): boolean {
  if (condition.trim() === '') return true;
  // Every test is read, so that a mistake in one shows whatever the values are.
  const alternatives = condition
    .split('||')
    .map((alternative) => alternative.split('&&').map((test) => passes(test.trim(), scope, place)));
  return alternatives.some((results) => results.every(Boolean));
}

function passes(test: string, scope: Scope, place: string): boolean {
  if (test === 'true' || test === 'false') return test === 'true';
  const { not, name, operator, other = '' } = TEST.exec(test)?.groups ?? {};
  if (name === undefined)
    throw badFormula(
      place,
      `the condition "${test}" can't be read`,
      'Write {{name}}, !{{name}}, {{name}} == value or {{name}} != value. Nothing was written.',
    );
  const value = valueOf(name, scope);
  if (value === undefined) {
    refuseMisspelling(place, 'variable', name, [...scope.declared.keys()]);
    // A dry run shows the steps that the missing value may bring.
    if (scope.declared.get(name)?.required) return true;
  }
  const expected = fill(other.trim().replace(/^(["'])(.*)\1$/, '$2'), scope, place);
  const result = compare(value ?? '', operator, expected);
  return not ? !result : result;
}

function compare(value: string, operator: string | undefined, expected: string): boolean {
  if (operator === undefined) return !FALSE_VALUES.has(value.toLowerCase());
  return operator === '==' ? value === expected : value !== expected;
}
