import type { VNode } from 'preact';
import { useMemo, useRef, useState } from 'preact/hooks';
import { groupBy } from '../../../../merge/multimap.js';
import type { Card, Stage } from '../../../issues/views/board/types.js';
import { useCell } from '../data/cell.js';
import { makeMove, movesOf } from '../data/moves.js';
import { useShowMore } from '../parts/controls.js';
import { numberText, STAGE_NAMES } from '../parts/format.js';
import { StageMark } from '../parts/marks.js';
import { CardView } from './card.js';
import { ColumnTabs } from './column-tabs.js';
import { dragged, endDrag } from './drag.js';
import { useMoved } from './follow.js';

interface Props {
  cards: readonly Card[];
  /** How many cards a column shows at first. */
  step: number;
  lane?: string;
}

const COLUMNS: [Stage, whenEmpty: string][] = [
  ['blocked', 'Nothing is stuck'],
  ['ready', 'Nothing to start'],
  ['in_progress', 'Nothing is claimed'],
  ['in_review', 'Nothing to review'],
  ['done', 'Nothing is closed yet'],
];

export function Columns({ cards, step, lane = '' }: Props): VNode {
  const byStage = useMemo(() => groupBy(cards, ({ stage }) => stage), [cards]);
  const box = useRef<HTMLDivElement>(null);
  return (
    <div>
      <ColumnTabs box={box} counts={COLUMNS.map(([stage]) => [stage, byStage.get(stage)?.length ?? 0])} />
      <div class="columns" ref={box} data-scroll={`columns ${lane}`}>
        {COLUMNS.map(([stage, whenEmpty]) => (
          <Column stage={stage} whenEmpty={whenEmpty} cards={byStage.get(stage) ?? []} step={step} lane={lane} />
        ))}
      </div>
    </div>
  );
}

function Column({ stage, whenEmpty, cards, step, lane }: Required<Props> & { stage: Stage; whenEmpty: string }): VNode {
  const [moved] = useMoved();
  const others = useMemo(() => cards.filter(({ id }) => !moved.includes(id)), [cards, moved]);
  const [first, more] = useShowMore(others, step, `${lane} ${stage}`);
  const shown = new Set([...first.map(({ id }) => id), ...moved]);
  const [isOver, setOver] = useState(false);
  const held = useCell(dragged);
  const move = held && held.stage !== stage ? movesOf(held).find(({ to }) => to === stage) : undefined;
  const onDragOver = (event: DragEvent): void => {
    if (move) event.preventDefault();
    setOver(true);
  };
  const onDrop = (event: DragEvent): void => {
    event.preventDefault();
    setOver(false);
    endDrag();
    if (held) void makeMove(held, move);
  };
  return (
    <div
      class="column"
      role="group"
      aria-label={STAGE_NAMES[stage]}
      data-drop={move && (isOver ? 'over' : 'possible')}
      onDragEnter={onDragOver}
      onDragOver={onDragOver}
      onDragLeave={() => setOver(false)}
      onDrop={onDrop}
    >
      <div class="column-head">
        <StageMark stage={stage} />
        <span class="count">{numberText(cards.length)}</span>
        {move && <span class="muted clip">{move.label}</span>}
        {held && stage === 'in_review' && held.stage !== stage && <span class="muted clip">By sl submit</span>}
      </div>
      {cards
        .filter(({ id }) => shown.has(id))
        .map((card) => (
          <CardView key={card.id} card={card} />
        ))}
      {cards.length === 0 && <p class="column-empty">{whenEmpty}</p>}
      {more}
    </div>
  );
}
