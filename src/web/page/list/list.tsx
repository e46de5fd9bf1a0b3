import type { VNode } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import type { Card } from '../../../issues/views/board/types.js';
import { useRead } from '../data/live.js';
import { linkTo, type ScreenProps } from '../data/route.js';
import { SearchBox, Toolbar } from '../parts/controls.js';
import { counted } from '../parts/format.js';
import { matchingCards } from '../parts/matching.js';
import { Empty, NO_ISSUES } from '../parts/states.js';
import { Facets } from './facets.js';
import { filtered, sorted } from './query.js';
import { Table } from './table.js';

const TYPING_PAUSE_MS = 200;

export function List({ cards, params }: ScreenProps): VNode {
  const sort = params.get('sort') ?? '';
  const found = useSearch(cards, params.get('q')?.trim() ?? '');
  const rows = useMemo(() => sorted(filtered(found, params), sort), [found, params]);
  const nothing = cards.length === 0 ? NO_ISSUES : { title: 'No issue matches', hint: 'Try fewer words or filters.' };
  return (
    <>
      <Toolbar title="List">
        <span class="row muted toolbar-note">
          <span role="status">{counted(rows.length, 'issue')}</span>
          {params.size > 0 && <a href={linkTo('list')}>Clear</a>}
        </span>
        <SearchBox label="Search all text" name="q" params={params} />
      </Toolbar>
      <div class="list">
        <Facets cards={found} params={params} />
        {rows.length > 0 ? <Table cards={rows} sort={sort} query={params.toString()} /> : <Empty {...nothing} />}
      </div>
    </>
  );
}

/** Matches in the cards show at once. Those in descriptions and comments follow when the typing pauses. */
function useSearch(cards: readonly Card[], words: string): readonly Card[] {
  const [settled, setSettled] = useState(words);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(words), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [words]);
  const input = { view: 'search' as const, words: settled, all: true, fields: ['id'] };
  const { value, input: answered } = useRead('issues.page', settled ? input : undefined);
  const deeper = answered?.words === words ? value : undefined;
  return useMemo(() => {
    if (!deeper) return matchingCards(cards, words);
    const byId = new Map<unknown, Card>(cards.map((card) => [card.id, card]));
    return [
      ...new Set([...matchingCards(cards, words), ...deeper.rows.flatMap(({ record }) => byId.get(record.id) ?? [])]),
    ];
  }, [cards, words, deeper]);
}
