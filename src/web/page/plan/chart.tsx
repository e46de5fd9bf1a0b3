import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { groupBy } from '../../../../merge/multimap.js';
import type { Card } from '../../../issues/views/board/types.js';
import { type Tally, tallyOverTime } from '../../../issues/views/plan/tally.js';
import type { Step } from '../../../issues/views/plan/types.js';
import { counted, dateOf, numberText } from '../parts/format.js';

interface Props {
  cards: readonly Card[];
  steps: ReadonlyMap<string, Step>;
}

const STEPS = 100;
const MOVES = new Map(
  Object.entries({ ArrowLeft: -1, ArrowRight: 1, PageDown: -10, PageUp: 10, Home: -STEPS, End: STEPS }),
);

/** The drawing is 100 by 100 and stretches, so its labels are HTML. */
export function Chart({ cards, steps }: Props): VNode | null {
  const tallies = useMemo(() => tallyOverTime(cards, STEPS), [cards]);
  const note = useMemo(() => noteOn({ cards, steps }), [cards, steps]);
  const [pointed, setPointed] = useState<number>();
  const [first, last, shown] = [tallies[0], tallies.at(-1), tallies[pointed ?? STEPS]];
  if (cards.length === 0 || !first || !last || !shown) return null;
  const top = roundUp(Math.max(...tallies.flatMap(({ unclosed, closed }) => [unclosed, closed])));
  const lineOf = (series: Exclude<keyof Tally, 'time'>): string =>
    tallies.map((tally, step) => `${step},${100 - (100 * tally[series]) / top}`).join(' ');
  const pointAt = (step: number): void => setPointed(Math.max(0, Math.min(STEPS, Math.round(step))));
  const onPointer = ({ currentTarget, clientX }: PointerEvent): void => {
    const { left, width } = (currentTarget as Element).getBoundingClientRect();
    pointAt((STEPS * (clientX - left)) / width);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const move = MOVES.get(event.key);
    if (move === undefined || event.altKey || event.metaKey) return;
    event.preventDefault();
    pointAt((pointed ?? STEPS) + move);
  };
  const [unclosedText, closedText] = [`${numberText(shown.unclosed)} not closed`, `${numberText(shown.closed)} closed`];
  return (
    <section class="panel padded chart">
      <div class="row wrap">
        <h2 class="grow">Over time</h2>
        <span class="row wrap">
          <span class="muted">{pointed === undefined ? 'Today' : dateOf(shown.time)}</span>
          <span class="stage" data-stage="ready">
            {unclosedText}
          </span>
          <span class="stage" data-stage="done">
            {closedText}
          </span>
        </span>
      </div>
      <div class="plot">
        <div class="axis-y">
          {[top, top / 2, 0].map((count) => (
            <span>{numberText(count)}</span>
          ))}
        </div>
        <div
          role="slider"
          tabIndex={0}
          aria-label="Issues over time"
          aria-valuemin={0}
          aria-valuemax={STEPS}
          aria-valuenow={pointed ?? STEPS}
          aria-valuetext={`${dateOf(shown.time)}: ${unclosedText}, ${closedText}`}
          onPointerDown={onPointer}
          onPointerMove={onPointer}
          // A finger leaves as it lifts, and only then uncovers what it pointed at.
          onPointerLeave={({ pointerType }) => pointerType === 'mouse' && setPointed(undefined)}
          onKeyDown={onKeyDown}
          onBlur={() => setPointed(undefined)}
        >
          <svg viewBox="0 0 100 100" preserveAspectRatio="none" aria-hidden="true">
            <path class="grid" d="M0 0H100M0 50H100M0 100H100" />
            {(['closed', 'unclosed'] as const).map((series) => (
              <g data-stage={series === 'closed' ? 'done' : 'ready'}>
                <polygon points={`0,100 ${lineOf(series)} 100,100`} />
                <polyline points={lineOf(series)} />
              </g>
            ))}
            {pointed !== undefined && <path class="pointer" d={`M${pointed} 0V100`} />}
          </svg>
        </div>
        <div class="axis-x">
          {[first, last].map(({ time }) => (
            <span>{dateOf(time)}</span>
          ))}
        </div>
      </div>
      <p class="muted chart-note">{note}</p>
    </section>
  );
}

/** By stored status, as `sl stats` counts. */
function noteOn({ cards, steps }: Props): string {
  const byStatus = groupBy(
    cards.flatMap(({ id }) => steps.get(id) ?? []),
    ({ status }) => status,
  );
  const counts = [...byStatus]
    .toSorted(([, first], [, second]) => second.length - first.length)
    .map(([status, { length }]) => `${numberText(length)} ${status.replaceAll('_', ' ') || 'with no status'}`);
  const undated = cards.filter(({ created }) => created <= 0).length;
  return [
    counts.length > 0 && `Not closed today: ${counts.join(', ')}.`,
    undated > 0 && `Counted from the start: ${counted(undated, 'issue')} with no date of creation.`,
  ]
    .filter(Boolean)
    .join(' ');
}

/** To a round number whose half is whole. */
function roundUp(count: number): number {
  const unit = Math.max(2, 10 ** Math.floor(Math.log10(count)));
  return Math.max(1, Math.ceil(count / unit)) * unit;
}
