import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { groupBy } from '../../../../merge/multimap.js';
import type { Card } from '../../../issues/views/board/types.js';
import { childrenAmong, epicsById, memberOf, progressBelow, tallyOf } from '../../../issues/views/plan/epics.js';
import { issueLink } from '../data/route.js';
import { useShowMore } from '../parts/controls.js';
import { StageMark } from '../parts/marks.js';
import { EpicFigure } from '../plan/figure.js';
import { Columns } from './columns.js';

interface Lane {
  key: string;
  title: string;
  epic?: Card | undefined;
  cards: Card[];
}

/** A lane's figure counts all that belongs to it, whatever the filter, and an epic's also the epics below it. */
export function Lanes({ shown, by, all }: { shown: readonly Card[]; by: string; all: readonly Card[] }): VNode {
  const epics = useMemo(() => (by === 'epic' ? epicsById(all) : undefined), [all, by]);
  const keyOf = ({ id, spec }: Card): string => (epics ? (epics.get(id)?.id ?? '') : spec);
  const [whole, childrenOf] = useMemo(() => [groupBy(all, keyOf), childrenAmong(all)] as const, [all, by]);
  const lanes = useMemo(() => lanesOf(groupBy(shown, keyOf), epics), [shown, epics]);
  const [firstLanes, moreLanes] = useShowMore(lanes, 8, 'lanes');
  return (
    <>
      {firstLanes.map(({ key, title, epic, cards }) => (
        <div class="lane" key={key}>
          <div class="row">
            {epic && <span class="id clip wide-only">{key}</span>}
            <h2 class="clip">{epic ? <a href={issueLink(key)}>{title}</a> : title}</h2>
            {epic?.stage === 'done' && <StageMark stage="done" />}
            <EpicFigure
              progress={epic ? progressBelow(key, childrenOf) : tallyOf(whole.get(key)?.map(memberOf) ?? [])}
            />
          </div>
          {cards.length > 0 && <Columns cards={cards} step={3} lane={key} />}
        </div>
      ))}
      {moreLanes}
    </>
  );
}

/** Cards come most urgent first, and so do the lanes. Open epics lead, then what has no epic, then closed epics. */
function lanesOf(groups: Map<string, Card[]>, epics: Map<string, Card> | undefined): Lane[] {
  if (!epics) return [...groups].map(([key, cards]) => ({ key, title: key || 'No spec', cards }));
  const rankOf = ([key, cards]: [string, Card[]]): number => {
    if (cards.every(({ stage }) => stage === 'done')) return 3;
    return epics.get(key)?.stage === 'done' ? 2 : Number(key === '');
  };
  return [...groups]
    .toSorted((first, second) => rankOf(first) - rankOf(second))
    .map(([key, cards]) => {
      const epic = epics.get(key);
      // The heading stands for the epic. Its card is there only while someone could move it on.
      const work = cards.filter((card) => card !== epic || (card.stage !== 'done' && card.stage !== 'parent'));
      return { key, title: epic ? epic.title || key : 'No epic', epic, cards: work };
    });
}
