import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { groupBy } from '../../../../merge/multimap.js';
import { epicsById } from '../../../issues/views/board/plan.js';
import type { Card } from '../../../issues/views/board/types.js';
import { issueLink, linkTo, type ScreenProps } from '../data/route.js';
import { Choice, SearchBox, SpecChoice, Toolbar, useShowMore } from '../parts/controls.js';
import { counted } from '../parts/format.js';
import { matchingCards } from '../parts/matching.js';
import { Meter } from '../parts/marks.js';
import { Empty, NO_ISSUES } from '../parts/states.js';
import { Columns } from './columns.js';
import { useCardKeys } from './keys.js';

interface Lane {
  key: string;
  title: string;
  href?: string;
  cards: Card[];
}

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
  const lanes = useMemo(() => (by ? lanesOf(shown, by, cards) : []), [shown, by]);
  const [firstLanes, moreLanes] = useShowMore(lanes, 8);
  useCardKeys(cards);
  return (
    <>
      <Toolbar title="Board">
        <OffBoardLinks cards={shown} spec={spec} />
        <SearchBox label="Filter cards" name="q" params={params} />
        <SpecChoice cards={cards} params={params} />
        <Choice label="Grouping" name="by" params={params} options={GROUPINGS} />
      </Toolbar>
      {cards.length === 0 && <Empty {...NO_ISSUES} />}
      {cards.length > 0 && shown.length === 0 && (
        <Empty title="No card matches" hint="Try fewer words, or all specs." />
      )}
      {!by && shown.length > 0 && <Columns cards={shown} step={20} />}
      {firstLanes.map(({ key, title, href, cards: own }) => {
        const done = own.filter(({ stage }) => stage === 'done').length;
        return (
          <div class="lane" key={key}>
            <div class="row">
              <h2 class="clip">{href ? <a href={href}>{title}</a> : title}</h2>
              <Meter done={done} total={own.length} />
              <span class="muted">{`${done}/${own.length}`}</span>
            </div>
            <Columns cards={own} step={3} />
          </div>
        );
      })}
      {moreLanes}
    </>
  );
}

/** Some open issues are neither ready nor blocked, and must not seem to be gone. */
function OffBoardLinks({ cards, spec }: { cards: readonly Card[]; spec: string | null }): VNode {
  const link = (stage: string, text: (count: number) => string): VNode | false => {
    const count = cards.filter((card) => card.stage === stage).length;
    return count > 0 && <a href={linkTo('list', { stage, ...(spec && { spec }) })}>{text(count)}</a>;
  };
  return (
    <span class="row muted toolbar-note">
      {link('parent', (count) => `${counted(count, 'parent')} of open work`)}
      {link('deferred', (count) => `${count} deferred`)}
    </span>
  );
}

/** Cards come most urgent first, and so do the lanes. What has no epic follows the epics that are under way. */
function lanesOf(shown: readonly Card[], by: string, all: readonly Card[]): Lane[] {
  if (by !== 'epic')
    return [...groupBy(shown, ({ spec }) => spec)].map(([key, cards]) => ({ key, title: key || 'No spec', cards }));
  const epics = epicsById(all);
  const work = shown.filter(({ stage, type }) => stage !== 'parent' || type !== 'epic');
  const groups = [...groupBy(work, ({ id }) => epics.get(id)?.id ?? '')];
  const rankOf = ([key, cards]: [string, Card[]]): number =>
    cards.every(({ stage }) => stage === 'done') ? 2 : Number(key === '');
  return groups
    .toSorted((first, second) => rankOf(first) - rankOf(second))
    .map(([key, cards]) => ({
      key,
      title: epics.get(key)?.title ?? 'No epic',
      href: key && issueLink(key),
      cards,
    }));
}
