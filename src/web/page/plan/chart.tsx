import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { type Tally, tallyOverTime } from '../../../issues/views/board/plan.js';
import type { Card } from '../../../issues/views/board/types.js';
import { dateOf } from '../parts/format.js';

const STEPS = 100;

/** The drawing is 100 by 100 and stretches, so its labels are HTML. */
export function Chart({ cards }: { cards: readonly Card[] }): VNode | null {
  const tallies = useMemo(() => tallyOverTime(cards, STEPS), [cards]);
  const [pointed, setPointed] = useState<number>();
  const [first, last, shown] = [tallies[0], tallies.at(-1), tallies[pointed ?? STEPS]];
  if (!first || !last || !shown) return null;
  const top = roundUp(Math.max(...tallies.flatMap(({ open, closed }) => [open, closed])));
  const lineOf = (series: Exclude<keyof Tally, 'time'>): string =>
    tallies.map((tally, step) => `${step},${100 - (100 * tally[series]) / top}`).join(' ');
  const onPointerMove = ({ currentTarget, clientX }: PointerEvent): void => {
    const { left, width } = (currentTarget as Element).getBoundingClientRect();
    setPointed(Math.max(0, Math.min(STEPS, Math.round((STEPS * (clientX - left)) / width))));
  };
  return (
    <section class="panel padded chart">
      <div class="row wrap">
        <h2 class="grow">Over time</h2>
        {pointed !== undefined && <span class="muted">{dateOf(shown.time)}</span>}
        <span class="stage" data-stage="ready">{`${shown.open} open`}</span>
        <span class="stage" data-stage="done">{`${shown.closed} closed`}</span>
      </div>
      <div class="plot">
        <div class="axis-y">
          {[top, top / 2, 0].map((count) => (
            <span>{count}</span>
          ))}
        </div>
        <svg
          viewBox="0 0 100 100"
          preserveAspectRatio="none"
          role="img"
          aria-label={`From ${first.open} open and ${first.closed} closed issues to ${last.open} and ${last.closed}`}
          onPointerMove={onPointerMove}
          onPointerLeave={() => setPointed(undefined)}
        >
          <path class="grid" d={`M0 0H100M0 50H100M0 100H100${pointed === undefined ? '' : `M${pointed} 0V100`}`} />
          {(['closed', 'open'] as const).map((series) => (
            <g data-stage={series === 'open' ? 'ready' : 'done'}>
              <polygon points={`0,100 ${lineOf(series)} 100,100`} />
              <polyline points={lineOf(series)} />
            </g>
          ))}
        </svg>
        <div class="axis-x">
          {[first, last].map(({ time }) => (
            <span>{dateOf(time)}</span>
          ))}
        </div>
      </div>
    </section>
  );
}

/** To a round number whose half is whole. */
function roundUp(count: number): number {
  const unit = Math.max(2, 10 ** Math.floor(Math.log10(count)));
  return Math.max(1, Math.ceil(count / unit)) * unit;
}
