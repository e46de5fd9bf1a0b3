import { distance } from 'fastest-levenshtein';
import { LedgerError } from '../../merge/error.js';

const SHORTEST_WITH_ONE_SLIP = 4;
const SHORTEST_WITH_TWO_SLIPS = 8;

export function placeIn(source: string, path: string): string {
  return path === '' ? source : `${source}, ${path}`;
}

export function badFormula(place: string, cause: string, hint = 'Mend the formula. Nothing was written.'): LedgerError {
  return new LedgerError('BAD_FORMULA', `${place}: ${cause}.`, hint);
}

/** Passing over a misspelt `needs` would pour the wrong work, so a word that is nearly a known one is an error. */
export function refuseMisspelling(place: string, what: string, word: string, known: readonly string[]): void {
  const meant = known.includes(word) ? undefined : known.find((other) => isNearMiss(fold(word), fold(other)));
  if (meant === undefined) return;
  throw badFormula(
    place,
    `the ${what} "${word}" looks like a misspelling of "${meant}"`,
    `Write "${meant}", or remove it. Nothing was written.`,
  );
}

function fold(word: string): string {
  return word.toLowerCase().replace(/[-_ ]/g, '');
}

function isNearMiss(word: string, known: string): boolean {
  if (word === known) return true;
  const length = Math.max(word.length, known.length);
  if (length < SHORTEST_WITH_ONE_SLIP || Math.abs(word.length - known.length) > 2) return false;
  // Another first letter makes another word: `date` is no slip for `gate`.
  if (word.slice(1) === known.slice(1)) return false;
  return distance(word, known) <= (length < SHORTEST_WITH_TWO_SLIPS ? 1 : 2) || hasSwappedLetters(word, known);
}

function hasSwappedLetters(word: string, known: string): boolean {
  for (let at = 1; at < word.length; at++)
    if (word.slice(0, at - 1) + word.charAt(at) + word.charAt(at - 1) + word.slice(at + 1) === known) return true;
  return false;
}
