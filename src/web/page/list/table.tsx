// Only the rows in view exist, so that the list stays smooth at any length.
import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Card } from '../../../issues/views/board/types.js';
import { issueLink, setParams } from '../data/route.js';
import { useKeys } from '../parts/keys.js';
import { Person, Priority, StageMark, Time } from '../parts/marks.js';

const ROW_HEIGHT = 40;
const SPARE_ROWS = 10;
const COLUMNS = {
  id: 'Id',
  title: 'Title',
  stage: 'Status',
  priority: 'Priority',
  spec: 'Spec',
  assignee: 'Assignee',
  updated: 'Updated',
};

/** So that coming back from an issue finds the same place. */
let lastPlace = { query: '', top: 0 };

export function Table({ cards, sort, query }: { cards: readonly Card[]; sort: string; query: string }): VNode {
  const ref = useRef<HTMLDivElement>(null);
  const [topRow, setTopRow] = useState(0);
  const start = Math.max(0, Math.min(topRow, cards.length) - SPARE_ROWS);
  const end = topRow + Math.ceil(Math.max(screen.height, innerHeight) / ROW_HEIGHT) + SPARE_ROWS;
  const onScroll = (): void => {
    lastPlace = { query, top: ref.current?.scrollTop ?? 0 };
    setTopRow(Math.floor(lastPlace.top / ROW_HEIGHT));
  };
  useLayoutEffect(() => ref.current?.scrollTo(0, lastPlace.query === query ? lastPlace.top : 0), [query]);
  const step = (direction: number) => (): void => {
    const links = Array.from(ref.current?.querySelectorAll('a') ?? []);
    const at = links.findIndex((link) => link === document.activeElement);
    links[at < 0 ? topRow - start : at + direction]?.focus();
  };
  useKeys({ j: step(1), ArrowDown: step(1), k: step(-1), ArrowUp: step(-1) });
  return (
    <div
      class="table panel"
      role="table"
      aria-label="Issues"
      aria-rowcount={cards.length + 1}
      ref={ref}
      onScroll={onScroll}
    >
      <div role="row" class="table-head" aria-rowindex={1}>
        {Object.entries(COLUMNS).map(([name, title]) => (
          <span role="columnheader" aria-sort={directionOf(sort, name)}>
            <button onClick={() => setParams({ sort: sort === name ? `-${name}` : name })}>{title}</button>
          </span>
        ))}
      </div>
      <div role="rowgroup" style={{ height: `${cards.length * ROW_HEIGHT}px`, paddingTop: `${start * ROW_HEIGHT}px` }}>
        {cards.slice(start, end).map((card, index) => (
          <Row key={card.id} card={card} number={start + index + 2} />
        ))}
      </div>
    </div>
  );
}

function directionOf(sort: string, name: string): 'ascending' | 'descending' | undefined {
  if (sort === name) return 'ascending';
  return sort === `-${name}` ? 'descending' : undefined;
}

function Row({ card, number }: { card: Card; number: number }): VNode {
  const cells = [
    <span class="id">{card.id}</span>,
    <a href={issueLink(card.id)}>{card.title || card.id}</a>,
    <StageMark stage={card.stage} />,
    <Priority value={card.priority} />,
    <span class="muted">{card.spec}</span>,
    card.assignee && <Person name={card.assignee} />,
    <Time value={card.updated} />,
  ];
  return (
    <div role="row" aria-rowindex={number} style={{ height: `${ROW_HEIGHT}px` }}>
      {cells.map((cell) => (
        <span role="cell" class="clip">
          {cell}
        </span>
      ))}
    </div>
  );
}
