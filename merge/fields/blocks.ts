import { compareText } from '../equality.js';
import type { Hunk } from './line-diff.js';

/** Two blocks that were added at one place. Each stays whole, even where they share lines, unless one holds the other. */
export function keepBoth(first: string[], second: string[]): string[] {
  // The order does not depend on the sides, so that merging again picks the same one.
  const rank =
    first.filter((line) => !isBlank(line)).length - second.filter((line) => !isBlank(line)).length ||
    first.length - second.length ||
    compareText(first.join('\n'), second.join('\n'));
  const [longer, shorter] = rank > 0 ? [first, second] : [second, first];
  return holdsInOrder(longer, [withoutBlankEnds(shorter)]) ? longer : [...first, ...second];
}

/** A side's text in pieces: each block that it added is one piece, and so is every other line. */
export function toBlocks(base: readonly string[], hunks: readonly Hunk[]): string[][] {
  let position = 0;
  const pieces = hunks.flatMap(({ start, end, lines }) => {
    const single = [...base.slice(position, start), ...lines.slice(0, end - start)];
    position = end;
    return [...single.map((line) => [line]), lines.slice(end - start)];
  });
  return [...pieces, ...base.slice(position).map((line) => [line])];
}

/** Whether the lines hold each block unbroken, one after the other. */
export function holdsInOrder(lines: readonly string[], blocks: readonly string[][]): boolean {
  const text = `\n${lines.map((line) => `${line}\n`).join('')}`;
  let position = 0;
  for (const block of blocks.filter(({ length }) => length > 0)) {
    const wanted = `\n${block.join('\n')}\n`;
    const found = text.indexOf(wanted, position);
    if (found < 0) return false;
    position = found + wanted.length - 1;
  }
  return true;
}

export function isBlank(line: string): boolean {
  return line.trim() === '';
}

/** Blank lines around a block only set it apart. A block of nothing else stays as it is. */
function withoutBlankEnds(block: string[]): string[] {
  const start = block.findIndex((line) => !isBlank(line));
  return start < 0 ? block : block.slice(start, block.findLastIndex((line) => !isBlank(line)) + 1);
}
