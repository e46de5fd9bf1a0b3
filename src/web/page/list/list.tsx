import type { VNode } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import type { Card } from '../../../issues/views/board/types.js';
import type { Problem } from '../../protocol.js';
import { useMoved, useMoveKeys } from '../board/follow.js';
import { useRead } from '../data/live.js';
import { linkTo, type ScreenProps } from '../data/route.js';
import { Choice, SearchBox, Toolbar } from '../parts/controls.js';
import { counted } from '../parts/format.js';
import { matchingCards } from '../parts/matching.js';
import { Banner, Empty, NO_ISSUES } from '../parts/states.js';
import { Facets } from './facets.js';
import { columnsFor } from './columns.js';
import { sorted } from './order.js';
import { filtered } from './query.js';
import { Table } from './table.js';

const TYPING_PAUSE_MS = 200;

export function List({ cards, params }: ScreenProps): VNode {
  const [found, problem] = useSearch(cards, params.get('q')?.trim() ?? '');
  const [moved] = useMoved();
  const followed = useMoveKeys(cards);
  const columns = useMemo(() => columnsFor(cards), [cards]);
  const { rows, leftOut } = useMemo(() => rowsOf(cards, found, params, moved), [found, params, moved]);
  const orders = columns.flatMap(({ name, title }): [string, string][] => [
    [name, `By ${title.toLowerCase()}`],
    [`-${name}`, `By ${title.toLowerCase()}, reversed`],
  ]);
  const nothing = cards.length === 0 ? NO_ISSUES : { title: 'No issue matches', hint: 'Try fewer words or filters.' };
  return (
    <>
      <Toolbar title="List">
        <span class="row muted toolbar-note">
          <span role="status">{counted(rows.length - leftOut.length, 'issue')}</span>
          {params.size > 0 && <a href={linkTo('list')}>Clear</a>}
        </span>
        <Choice label="Order" name="sort" params={params} options={[['', 'Default order'], ...orders]} />
        <SearchBox label="Search all text" name="q" params={params} />
      </Toolbar>
      {problem && <Banner tone="warning" message={`Descriptions and comments were not searched. ${problem.message}`} />}
      {/* The results come before the filters, so that one Tab leads to them from the search box. */}
      <div class="list">
        {rows.length === 0 && <Empty {...nothing} />}
        {rows.length > 0 && <Table cards={rows} {...{ columns, params, leftOut, followed }} />}
        <Facets cards={found} params={params} />
      </div>
    </>
  );
}

/** What was moved in this view stays in it. */
function rowsOf(
  all: readonly Card[],
  found: readonly Card[],
  params: URLSearchParams,
  moved: readonly string[],
): { rows: readonly Card[]; leftOut: Card[] } {
  const matches = new Set(filtered(found, params));
  const leftOut = all.filter((card) => moved.includes(card.id) && !matches.has(card));
  const rows = [...new Set([...found, ...leftOut])].filter((card) => matches.has(card) || leftOut.includes(card));
  return { rows: sorted(rows, params.get('sort') ?? ''), leftOut };
}

/** Matches in the cards show at once. Those in descriptions and comments follow when the typing pauses. */
function useSearch(cards: readonly Card[], words: string): [found: readonly Card[], problem?: Problem] {
  const [settled, setSettled] = useState(words);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(words), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [words]);
  const input = { view: 'search' as const, words: settled, all: true, fields: ['id'] };
  const { value, error, input: answered } = useRead('issues.page', settled ? input : undefined);
  const deeper = answered?.words === words ? value : undefined;
  const found = useMemo(() => {
    if (!deeper) return matchingCards(cards, words);
    const byId = new Map<unknown, Card>(cards.map((card) => [card.id, card]));
    return [
      ...new Set([...matchingCards(cards, words), ...deeper.rows.flatMap(({ record }) => byId.get(record.id) ?? [])]),
    ];
  }, [cards, words, deeper]);
  return words && error ? [found, error] : [found];
}
