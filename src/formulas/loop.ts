import { calculate } from './arithmetic.js';
import { badFormula } from './errors.js';
import type { Loop } from './schema.js';
import { MAX_STEPS } from './steps.js';
import { fill, isUnfilled, type Scope } from './variables.js';

/** A scope for each round of a loop, in which the loop's `var` has that round's number. */
export function roundsOf(loop: Loop, scope: Scope, place: string): Scope[] {
  const kinds = [loop.count, loop.range, loop.until].filter(Boolean);
  if (kinds.length !== 1) throw badFormula(place, 'a loop needs exactly one of count, range and until');
  if (loop.body.length === 0) throw badFormula(place, 'a loop needs steps in its body');
  const { var: name } = loop;
  return numbersOf(loop, scope, place).map((number) => {
    if (name === undefined) return scope;
    const values = new Map(scope.values).set(name, number);
    return { ...scope, values, placeholders: new Map(scope.placeholders).set(name, number) };
  });
}

/** Only whoever does the work can tell when an `until` is met, so its steps are poured once and say so. */
export function reminderOf({ until, max }: Loop, scope: Scope, place: string): string | undefined {
  if (!until) return undefined;
  const limit = max ? ` (at most ${fill(max, scope, place)} times)` : '';
  return `Repeat until: ${fill(until, scope, place, 'prose')}${limit}`;
}

function numbersOf(loop: Loop, scope: Scope, place: string): string[] {
  if (loop.until) return ['1'];
  // In a range, Beads writes a variable with single braces: 1..2^{disks}.
  const written = (loop.range || `1..${loop.count}`).replace(/(?<!\{)\{([\w-]+)\}/g, '{{$1}}');
  const range = fill(written, scope, place);
  if (scope.isLeftOut || isUnfilled(range, scope)) return [`{${loop.var}}`];
  const [first, last, ...more] = range.split('..').map(calculate);
  const shown = loop.range ? `the range "${range}"` : `the count "${range.slice('1..'.length)}"`;
  if (first === undefined || last === undefined || more.length > 0)
    throw badFormula(place, `${shown} must be ${loop.range ? 'two whole numbers, as in 1..5' : 'a whole number'}`);
  const length = last - first + 1;
  if (length < 1) throw badFormula(place, `${shown} gives no rounds`);
  if (length > MAX_STEPS)
    throw badFormula(place, `${shown} gives ${length} rounds, and the limit is ${MAX_STEPS} steps`);
  return Array.from({ length }, (_, index) => String(first + index));
}
