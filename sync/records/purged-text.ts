// What a purge leaves in the place of a text, and how to tell that two texts differ by that alone.
import { fieldOf, isObject } from '../../merge/codec/json.js';
import type { Json } from '../../merge/types.js';

export const PURGED = '[purged]';
export const SHORTEST_TEXT = 4;

/**
 * The parts of `before` that `after` has the marker for, or `undefined` if they differ in another way too.
 * "Ask Kim Lee" and "Ask [purged]" give "Kim Lee".
 */
export function purgedParts(before: string, after: string): string[] | undefined {
  return before === after ? [] : (repeatedPart(before, after) ?? shortestFirst(before, after, PURGED));
}

/** The same, but only if there is one reading. "Kim Lee 1234" under "[purged] [purged]" has two. */
export function certainParts(before: string, after: string): string[] | undefined {
  const parts = purgedParts(before, after);
  if (!parts || new Set(parts).size <= 1) return parts;
  const fromTheEnd = shortestFirst(reversed(before), reversed(after), reversed(PURGED))?.toReversed();
  return parts.every((part, index) => reversed(part) === fromTheEnd?.[index]) ? parts : undefined;
}

/** The same for all the texts of two values. */
export function partsPurgedIn(before: Json | undefined, after: Json | undefined): string[] {
  if (typeof before === 'string' && typeof after === 'string') return purgedParts(before, after) ?? [];
  if (Array.isArray(before) && Array.isArray(after))
    return before.flatMap((item, index) => partsPurgedIn(item, after[index]));
  if (!isObject(before) || !isObject(after)) return [];
  return Object.entries(before).flatMap(([key, item]) => partsPurgedIn(item, fieldOf(after, key)));
}

/** Most often it is one text. Only its length tells "a b" twice in "a b a b" from "a" and "b a b". */
function repeatedPart(before: string, after: string): string[] | undefined {
  const added = after.split(PURGED).length - before.split(PURGED).length;
  const length = (before.length - after.length) / added + PURGED.length;
  const parts = Number.isInteger(length) ? cutAround(before, after, PURGED, (start) => start + length) : undefined;
  return new Set(parts).size === 1 ? parts : undefined;
}

function shortestFirst(before: string, after: string, marker: string): string[] | undefined {
  return cutAround(before, after, marker, (start, next, isLast) =>
    isLast ? before.length - next.length : before.indexOf(next, start + 1),
  );
}

/** What `before` has between the pieces of `after`, but for the markers that it had already. */
function cutAround(
  before: string,
  after: string,
  marker: string,
  endOf: (start: number, next: string, isLast: boolean) => number,
): string[] | undefined {
  const [first = '', ...pieces] = after.split(marker);
  if (!before.startsWith(first)) return undefined;
  const parts: string[] = [];
  let start = first.length;
  for (const [index, piece] of pieces.entries()) {
    const isOld = before.startsWith(marker + piece, start);
    const end = isOld ? start + marker.length : endOf(start, piece, index === pieces.length - 1);
    if (end <= start || !before.startsWith(piece, end)) return undefined;
    if (!isOld) parts.push(before.slice(start, end));
    start = end + piece.length;
  }
  return start === before.length && !parts.some((part) => part.includes(marker)) ? parts : undefined;
}

function reversed(text: string): string {
  return text.split('').toReversed().join('');
}
