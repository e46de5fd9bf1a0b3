import type { VNode } from 'preact';
import { diffLines } from '../../../../merge/fields/line-diff.js';

export interface Line {
  text: string;
  kind: 'same' | 'removed' | 'added';
}

const CONTEXT = 2;
const SIGNS = { same: ' ', removed: '−', added: '+' };

export function compareLines(from: string, to: string): Line[] {
  const [before, after] = [linesOf(from), linesOf(to)];
  const mark = (kind: Line['kind'], texts: string[]): Line[] => texts.map((text) => ({ text, kind }));
  const hunks = diffLines(before, after);
  const changed = hunks.flatMap(({ start, end, lines }, index) => [
    ...mark('same', before.slice(hunks[index - 1]?.end ?? 0, start)),
    ...mark('removed', before.slice(start, end)),
    ...mark('added', lines),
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
      {lines.map(({ text, kind }) => (
        <div data-kind={kind} data-sign={SIGNS[kind]}>
          {text}
        </div>
      ))}
    </div>
  );
}

function linesOf(text: string): string[] {
  return text === '' ? [] : text.split('\n');
}
