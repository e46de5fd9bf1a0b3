import { diffIndices } from 'node-diff3';

/** Base lines `start` up to `end` give way to `lines`. */
export interface Hunk {
  start: number;
  end: number;
  lines: string[];
}

// node-diff3 takes time for each pair of equal lines, and more for each line it has matched.
const MAX_DIFF_STEPS = 20_000_000;

export function diffLines(before: readonly string[], after: readonly string[]): Hunk[] {
  const [head, tail] = commonEnds(before, after);
  const removed = before.slice(head, before.length - tail);
  const added = after.slice(head, after.length - tail);
  if (removed.length === 0 && added.length === 0) return [];
  if (isTooCostly(removed, added)) return [{ start: head, end: head + removed.length, lines: added }];
  // The library indexes lines in a plain object, where a line such as "constructor" would hit the prototype.
  const escape = (lines: string[]): string[] => lines.map((line) => ` ${line}`);
  const hunks = diffIndices(escape(removed), escape(added)).map(
    ({ buffer1: [start, length], buffer2: [from, count] }) => ({
      start: head + start,
      end: head + start + length,
      lines: added.slice(from, from + count),
    }),
  );
  return slideDown(before, joinAdditions(before, hunks));
}

/** A block such as `x, blank, y` that was added before a blank line can be found as two additions around that line. */
function joinAdditions(before: readonly string[], hunks: Hunk[]): Hunk[] {
  const joined: Hunk[] = [];
  for (const hunk of hunks) {
    const last = joined.at(-1);
    if (last && isAddition(last) && isAddition(hunk)) {
      const between = before.slice(last.end, hunk.start);
      const lines = [...last.lines, ...between, ...hunk.lines];
      const length = lines.length - between.length;
      if (between.every((line, index) => line === lines[length + index])) {
        last.lines = lines.slice(0, length);
        continue;
      }
    }
    joined.push(hunk);
  }
  return joined;
}

/** An addition that repeats the lines beside it fits in several places. Both sides must pick the same: the last. */
function slideDown(before: readonly string[], hunks: Hunk[]): Hunk[] {
  return hunks.map((hunk, index) => {
    if (!isAddition(hunk)) return hunk;
    const limit = (hunks[index + 1]?.start ?? Infinity) - 1;
    const lines = [...hunk.lines];
    let steps = 0;
    for (; hunk.start + steps < limit; steps++) {
      const next = before[hunk.start + steps];
      if (next === undefined || next !== lines[steps]) break;
      lines.push(next);
    }
    return { start: hunk.start + steps, end: hunk.start + steps, lines: lines.slice(steps) };
  });
}

export function isAddition({ start, end }: Hunk): boolean {
  return start === end;
}

/** How many lines two texts share at the start, and of the rest at the end. */
export function commonEnds(first: readonly string[], second: readonly string[]): [head: number, tail: number] {
  const shorter = Math.min(first.length, second.length);
  let head = 0;
  while (head < shorter && first[head] === second[head]) head++;
  let tail = 0;
  while (head + tail < shorter && first.at(-1 - tail) === second.at(-1 - tail)) tail++;
  return [head, tail];
}

export function countLines(lines: string[]): (line: string) => number {
  const counts = new Map<string, number>();
  for (const line of lines) counts.set(line, (counts.get(line) ?? 0) + 1);
  return (line) => counts.get(line) ?? 0;
}

function isTooCostly(removed: string[], added: string[]): boolean {
  const count = countLines(added);
  const equalPairs = removed.reduce((sum, line) => sum + count(line), 0);
  return (
    equalPairs > MAX_DIFF_STEPS / 4 || removed.length * Math.min(removed.length, added.length) > MAX_DIFF_STEPS * 10
  );
}
