import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { groupBy } from '../../../../merge/multimap.js';
import { epicsById } from '../../../issues/views/board/plan.js';
import type { Card } from '../../../issues/views/board/types.js';
import { issueLink } from '../data/route.js';
import { useShowMore } from '../parts/controls.js';
import { Meter } from '../parts/marks.js';
import { Columns } from './columns.js';

interface Lane {
  key: string;
  title: string;
  href?: string;
  cards: Card[];
}

export function Lanes({ shown, by, all }: { shown: readonly Card[]; by: string; all: readonly Card[] }): VNode {
  const lanes = useMemo(() => lanesOf(shown, by, all), [shown, by]);
  const [firstLanes, moreLanes] = useShowMore(lanes, 8, 'lanes');
  return (
    <>
      {firstLanes.map(({ key, title, href, cards: own }) => {
        const done = own.filter(({ stage }) => stage === 'done').length;
        return (
          <div class="lane" key={key}>
            <div class="row">
              <h2 class="clip">{href ? <a href={href}>{title}</a> : title}</h2>
              <Meter done={done} total={own.length} />
              <span class="muted">{`${done}/${own.length}`}</span>
            </div>
            <Columns cards={own} step={3} lane={key} />
          </div>
        );
      })}
      {moreLanes}
    </>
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
