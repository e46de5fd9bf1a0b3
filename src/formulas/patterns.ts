import { type Context, createContext, runInContext } from 'node:vm';
import picomatch from 'picomatch';
import { messageOf } from '../../merge/error.js';
import { badFormula } from './errors.js';

const PATTERN_TIME_LIMIT = 1000;

// Making a context takes far longer than a match does.
let context: Context | undefined;

/** Go's patterns, which Beads uses, ask for any letter case with a leading `(?i)`. */
export function matchesPattern(pattern: string, value: string, place: string): boolean {
  const compile = (): RegExp => (pattern.startsWith('(?i)') ? new RegExp(pattern.slice(4), 'i') : new RegExp(pattern));
  return matchAll(compile, [value], place).includes(true);
}

/** A glob matches a step's id, alone or after the formula's name, so `*.deploy` finds a step `deploy`. */
export function matchingSteps<T extends { id: string }>(
  formulaName: string,
  glob: string,
  steps: readonly T[],
  place: string,
): T[] {
  const hits = matchAll(
    () => picomatch.makeRe(glob, { dot: true, noextglob: true }),
    steps.flatMap(({ id }) => [id, `${formulaName}.${id}`]),
    place,
  );
  return steps.filter((_, index) => hits[2 * index] || hits[2 * index + 1]);
}

/** A pattern from a file can backtrack for years, so it runs under a time limit. */
function matchAll(pattern: () => RegExp, texts: readonly string[], place: string): boolean[] {
  try {
    context = Object.assign(context ?? createContext(), { pattern: pattern(), texts });
    return runInContext('texts.map((text) => pattern.test(text))', context, {
      timeout: PATTERN_TIME_LIMIT,
    }) as boolean[];
  } catch (error) {
    throw badFormula(place, error instanceof SyntaxError ? messageOf(error) : 'the pattern takes too long to match');
  }
}
