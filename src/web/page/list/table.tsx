// Only the rows in view exist, so that the list stays smooth at any length. So does the row with the focus.
import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Card } from '../../../issues/views/board/types.js';
import { focusedId, linksTo } from '../board/follow.js';
import { useCell } from '../data/cell.js';
import { moving } from '../data/moves.js';
import { setParams } from '../data/route.js';
import { useKeys, useKeysToResults } from '../parts/keys.js';
import type { Column } from './columns.js';

interface Props {
  cards: readonly Card[];
  columns: readonly Column[];
  params: URLSearchParams;
  leftOut: readonly Card[];
  /** The issue that is about to get the focus. */
  followed: string | undefined;
}

/** list.css sets the height, which is never less. */
const LEAST_ROW_HEIGHT = 40;
const SPARE_ROWS = 10;

export function Table({ cards, columns, params, leftOut, followed }: Props): VNode {
  const ref = useRef<HTMLDivElement>(null);
  const [topRow, setTopRow] = useState(0);
  const [active, setActive] = useState<{ id: string | undefined; isWanted?: true }>();
  const busy = useCell(moving);
  const rowHeight = (): number =>
    ref.current?.querySelector<HTMLElement>('.table-row')?.offsetHeight || LEAST_ROW_HEIGHT;
  const indexOf = (id: string | undefined): number => (id ? cards.findIndex((card) => card.id === id) : -1);
  const top = Math.min(topRow, cards.length - 1);

  useLayoutEffect(() => {
    ref.current?.scrollTo(0, 0);
    setActive(undefined);
  }, [params.toString()]);
  useLayoutEffect(() => {
    const [link] = active?.isWanted && active.id ? linksTo(active.id) : [];
    link?.focus({ preventScroll: true });
    link?.scrollIntoView({ block: 'nearest' });
  }, [active]);

  const focusRow = (index: number): void =>
    setActive({ id: cards[Math.max(0, Math.min(index, cards.length - 1))]?.id, isWanted: true });
  const step = (rows: number): void => focusRow(focusedId() ? indexOf(focusedId()) + rows : top);
  const page = (): number => Math.max(1, Math.floor((ref.current?.clientHeight ?? 0) / rowHeight()) - 2);
  const [down, up] = [(): void => step(1), (): void => step(-1)];
  useKeys(
    { j: down, k: up, ArrowDown: down, ArrowUp: up, PageDown: () => step(page()), PageUp: () => step(-page()) },
    { repeats: true },
  );
  useKeys({ Home: () => focusRow(0), End: () => focusRow(cards.length) });
  useKeysToResults(() => focusRow(0));

  const tabStop = indexOf(active?.id) < 0 ? top : indexOf(active?.id);
  return (
    <div
      class="table panel"
      role="table"
      aria-label="Issues"
      aria-rowcount={cards.length + 1}
      data-scroll="list"
      ref={ref}
      onScroll={({ currentTarget }) => setTopRow(Math.floor(currentTarget.scrollTop / rowHeight()))}
      onFocusIn={() => focusedId() !== active?.id && setActive({ id: focusedId() })}
    >
      <Head columns={columns} sort={params.get('sort') ?? ''} />
      <div role="rowgroup" style={{ '--rows': cards.length }}>
        {drawnRows(cards, top, [tabStop, indexOf(followed)]).map(([index, card]) => {
          const state = {
            isTabStop: index === tabStop,
            isBusy: busy.includes(card.id),
            isLeftOut: leftOut.includes(card),
          };
          return (
            <div key={card.id} class="table-row" role="row" aria-rowindex={index + 2} style={{ '--index': index }}>
              {columns.map(({ name, cell }) => (
                <span role="cell" class="clip" data-column={name}>
                  {cell(card, state)}
                </span>
              ))}
            </div>
          );
        })}
      </div>
    </div>
  );
}

/** The toolbar sorts too, so Tab passes these buttons on its way to the first row. */
function Head({ columns, sort }: { columns: readonly Column[]; sort: string }): VNode {
  return (
    <div role="row" class="table-head" aria-rowindex={1}>
      {columns.map(({ name, title }) => (
        <span role="columnheader" data-column={name} aria-sort={directionOf(sort, name)}>
          <button tabIndex={-1} onClick={() => setParams({ sort: sort === name ? `-${name}` : name })}>
            {title}
          </button>
        </span>
      ))}
    </div>
  );
}

function directionOf(sort: string, name: string): 'ascending' | 'descending' | undefined {
  if (sort === name) return 'ascending';
  return sort === `-${name}` ? 'descending' : undefined;
}

function drawnRows(cards: readonly Card[], top: number, needed: number[]): [number, Card][] {
  const length = Math.ceil(Math.max(screen.height, innerHeight) / LEAST_ROW_HEIGHT) + 2 * SPARE_ROWS;
  const inView = Array.from({ length }, (_, offset) => top - SPARE_ROWS + offset);
  return [...new Set([...inView, ...needed])]
    .toSorted((first, second) => first - second)
    .flatMap((index): [number, Card][] => (cards[index] ? [[index, cards[index]]] : []));
}
