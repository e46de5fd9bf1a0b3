// What a purge leaves in the place of a text, and how to tell that two texts differ by that alone.

export const PURGED = '[purged]';

/**
 * The parts of `before` that `after` has the marker for, or `undefined` if they differ in another way too.
 * "Ask Kim Lee" and "Ask [purged]" give "Kim Lee".
 */
export function purgedParts(before: string, after: string): string[] | undefined {
  if (before === after) return [];
  const pieces = after.split(PURGED);
  const added = pieces.length - before.split(PURGED).length;
  if (added <= 0) return undefined;
  // Most often it is one text. Only its length tells "a b" twice in "a b a b" from "a" and "b a b".
  const length = (before.length - after.length) / added + PURGED.length;
  const alike = length > 0 ? cutAround(before, pieces, (start) => start + length) : undefined;
  if (alike && new Set(alike).size === 1) return alike;
  return cutAround(before, pieces, (start, piece, isLast) =>
    isLast ? before.length - piece.length : before.indexOf(piece, start + 1),
  );
}

/** What lies between the pieces, but for the markers that the text had already. */
function cutAround(
  text: string,
  [first = '', ...pieces]: readonly string[],
  endOf: (start: number, next: string, isLast: boolean) => number,
): string[] | undefined {
  if (!text.startsWith(first)) return undefined;
  const parts: string[] = [];
  let start = first.length;
  for (const [index, piece] of pieces.entries()) {
    const isOld = text.startsWith(PURGED + piece, start);
    const end = isOld ? start + PURGED.length : endOf(start, piece, index === pieces.length - 1);
    if (!Number.isInteger(end) || end <= start || !text.startsWith(piece, end)) return undefined;
    if (!isOld) parts.push(text.slice(start, end));
    start = end + piece.length;
  }
  return start === text.length ? parts : undefined;
}
