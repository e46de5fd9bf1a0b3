import type { VNode } from 'preact';
import { commonEnds, diffLines } from '../../../../merge/fields/line-diff.js';

export interface Line {
  text: string;
  kind: 'same' | 'removed' | 'added';
  /** In a line that was reworded, the part that differs. */
  part?: [start: number, end: number] | undefined;
}

const CONTEXT = 2;
const WORD_START = /(?<=\s)/;
const SIGNS = { same: ' ', removed: '−', added: '+' };

export function compareLines(from: string, to: string): Line[] {
  const [before, after] = [linesOf(from), linesOf(to)];
  const mark = (kind: Line['kind'], texts: string[]): Line[] => texts.map((text) => ({ text, kind }));
  const hunks = diffLines(before, after);
  const changed = hunks.flatMap(({ start, end, lines }, index) => [
    ...mark('same', before.slice(hunks[index - 1]?.end ?? 0, start)),
    ...markAgainst('removed', before.slice(start, end), lines),
    ...markAgainst('added', lines, before.slice(start, end)),
  ]);
  return [...changed, ...mark('same', before.slice(hunks.at(-1)?.end ?? 0))];
}

/** Long runs of lines that are the same become one ellipsis. */
export function withoutFarLines(lines: readonly Line[]): Line[] {
  const isNear = (index: number): boolean =>
    lines.slice(Math.max(0, index - CONTEXT), index + CONTEXT + 1).some(({ kind }) => kind !== 'same');
  return lines.flatMap((line, index): Line[] => {
    if (isNear(index)) return [line];
    return index === 0 || isNear(index - 1) ? [{ text: '…', kind: 'same' }] : [];
  });
}

export function Lines({ lines }: { lines: readonly Line[] }): VNode {
  return (
    <div class="lines">
      {lines.map(({ text, kind, part }) => (
        <div data-kind={kind} data-sign={SIGNS[kind]}>
          {part ? [text.slice(0, part[0]), <mark>{text.slice(...part)}</mark>, text.slice(part[1])] : text}
        </div>
      ))}
    </div>
  );
}

function markAgainst(kind: Line['kind'], own: string[], others: string[]): Line[] {
  const arePairs = own.length === others.length;
  return own.map((text, index) => ({
    text,
    kind,
    part: arePairs ? differingPart(text, others[index] ?? '') : undefined,
  }));
}

/** A paragraph is one line, in which a changed word would be hard to find. */
function differingPart(text: string, other: string): Line['part'] {
  const words = text.split(WORD_START);
  const [head, tail] = commonEnds(words, other.split(WORD_START));
  if (head + tail === 0 || head + tail === words.length) return undefined;
  return [words.slice(0, head).join('').length, words.slice(0, words.length - tail).join('').length];
}

function linesOf(text: string): string[] {
  return text === '' ? [] : text.split('\n');
}
