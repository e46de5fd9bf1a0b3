import { diffLines } from '../../../merge/fields/line-diff.js';
import { escapeLine, type Paint, style } from '../terminal/text.js';
import { widthOf } from '../terminal/width.js';

const MOST_ROWS = 40;
const CONTEXT_WORDS = 3;
const CONTEXT_LENGTH = 200;
const LONGEST_COMPARED = 20_000;
const MOST_SHOWN = 600;
// A long word counts as several, so that a difference deep inside a URL shows too.
const WORD = /[\p{L}\p{M}\p{N}]{1,16} ?|[^] ?/gu;

/** The lines that differ, `-` for the first text and `+` for the second, in rows of at most `width` columns. */
export function textDiff(first: string, second: string, width: number): string[] {
  const [before, after] = [splitLines(first), splitLines(second)];
  const hunks = diffLines(before, after);
  const rows = hunks.slice(0, MOST_ROWS).flatMap(({ start, end, lines: added }) => {
    const removed = before.slice(start, end);
    const show = (own: string[], other: string[], sign: string, paint: Paint): string[] => [
      ...own
        .slice(0, MOST_ROWS / 4)
        .flatMap((line, index) => breakIntoRows(fit(line, other[index], width - 2), width - 2))
        .map((row) => paint(`${sign} ${row}`)),
      ...(own.length > MOST_ROWS / 4 ? [style.dim(`${sign} (${own.length - MOST_ROWS / 4} more)`)] : []),
    ];
    return [
      ...(before.length > 1 || after.length > 1 ? [style.dim(`@ line ${start + 1}`)] : []),
      ...show(removed, added, '-', style.red),
      ...show(added, removed, '+', style.green),
    ];
  });
  return rows.length > 2 * MOST_ROWS
    ? [...rows.slice(0, 2 * MOST_ROWS), style.dim('More lines differ; --json has both texts whole.')]
    : rows;
}

function splitLines(text: string): string[] {
  return text === '' ? [] : text.split('\n');
}

/** A line that is too long for a row keeps the words that the other lacks, and a few on each side of them. */
function fit(line: string, other: string | undefined, width: number): string {
  const text = line.length <= width || other === undefined ? line : differingWords(line, other);
  return escapeLine(text.length > MOST_SHOWN ? `${text.slice(0, MOST_SHOWN)}…` : text);
}

function differingWords(line: string, other: string): string {
  let same = 0;
  while (same < line.length && line[same] === other[same]) same++;
  const from = Math.max(0, same - CONTEXT_LENGTH);
  const [words = [], otherWords = []] = [line, other].map(
    (text): string[] => text.slice(from, from + LONGEST_COMPARED).match(WORD) ?? [],
  );
  const hunks = diffLines(words, otherWords);
  const isShown = (index: number): boolean =>
    hunks.some(({ start, end }) => index >= start - CONTEXT_WORDS && index < end + CONTEXT_WORDS);
  const parts = words.map((word, index) => (isShown(index) ? word : index === 0 || isShown(index - 1) ? '… ' : ''));
  return parts.join('').trimEnd();
}

/** Unlike `wrap`, it measures exactly and also breaks a long word, since no row may be wider than `width`. */
function breakIntoRows(text: string, width: number): string[] {
  const rows: string[] = [];
  let row = '';
  const pieces = text.split(/(?<= )/).flatMap((word) => (widthOf(word) > width ? Array.from(word) : word));
  for (const piece of pieces) {
    if (widthOf(row + piece.trimEnd()) > width) {
      rows.push(row.trimEnd());
      row = '';
    }
    row += piece;
  }
  return [...rows, row.trimEnd()];
}
