import type { VNode } from 'preact';
import { useLayoutEffect, useMemo, useState } from 'preact/hooks';
import type { Card } from '../../../issues/views/board/types.js';
import { linkTo, type ScreenProps } from '../data/route.js';
import { Choice, SearchBox, SpecChoice, Toolbar } from '../parts/controls.js';
import { counted } from '../parts/format.js';
import { matchingCards } from '../parts/matching.js';
import { Empty, NO_ISSUES } from '../parts/states.js';
import { StageMark } from '../parts/marks.js';
import { CardView } from './card.js';
import { linksTo, useMoved, useMoveKeys } from './follow.js';
import { Columns } from './columns.js';
import { useCardKeys } from './keys.js';
import { Lanes } from './lanes.js';

const GROUPINGS: [string, string][] = [
  ['', 'No grouping'],
  ['spec', 'By spec'],
  ['epic', 'By epic'],
];

export function Board({ cards, params }: ScreenProps): VNode {
  const [spec, words, by] = [params.get('spec'), params.get('q') ?? '', params.get('by')];
  const shown = useMemo(
    () => matchingCards(cards, words).filter((card) => !spec || card.spec === spec),
    [cards, spec, words],
  );
  useCardKeys();
  useMoveKeys(cards);
  const elsewhere = useMovedElsewhere(cards);
  return (
    <>
      <Toolbar title="Board">
        <OffBoardLinks cards={shown} filters={{ ...(spec && { spec }), ...(words && { q: words }) }} />
        <SearchBox label="Filter cards" name="q" params={params} />
        <SpecChoice cards={cards} params={params} />
        <Choice label="Grouping" name="by" params={params} options={GROUPINGS} />
      </Toolbar>
      {elsewhere.length > 0 && <MovedElsewhere cards={elsewhere} />}
      {cards.length === 0 && <Empty {...NO_ISSUES} />}
      {cards.length > 0 && shown.length === 0 && (
        <Empty title="No card matches" hint="Try fewer words, or all specs." />
      )}
      {!by && shown.length > 0 && <Columns cards={shown} step={20} />}
      {by && <Lanes shown={shown} by={by} all={cards} />}
    </>
  );
}

/** Some open issues are neither ready nor blocked, and must not seem to be gone. */
function OffBoardLinks({ cards, filters }: { cards: readonly Card[]; filters: Record<string, string> }): VNode {
  const link = (stage: string, text: (count: number) => string): VNode | false => {
    const count = cards.filter((card) => card.stage === stage).length;
    return count > 0 && <a href={linkTo('list', { stage, ...filters })}>{text(count)}</a>;
  };
  return (
    <span class="row muted toolbar-note">
      {link('parent', (count) => `${counted(count, 'parent')} of open work`)}
      {link('deferred', (count) => `${count} deferred`)}
    </span>
  );
}

/** The moved cards that no column shows: they left the board or the filter, or their lane is behind "Show more". */
function useMovedElsewhere(cards: readonly Card[]): Card[] {
  const [moved] = useMoved();
  const [missing, setMissing] = useState<string[]>([]);
  useLayoutEffect(() => {
    const ids = moved.filter((id) => linksTo(id, '.column').length === 0);
    if (ids.join() !== missing.join()) setMissing(ids);
  });
  return missing.flatMap((id) => cards.find((card) => card.id === id) ?? []);
}

function MovedElsewhere({ cards }: { cards: readonly Card[] }): VNode {
  return (
    <section class="moved" aria-label="Moved out of this view">
      <h2>Moved out of this view</h2>
      <div>
        {cards.map((card) => (
          <div key={card.id} class="stack">
            <StageMark stage={card.stage} />
            <CardView card={card} />
          </div>
        ))}
      </div>
    </section>
  );
}
