import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { type EpicProgress, progressOfEpics } from '../../../issues/views/board/plan.js';
import { issueLink, type ScreenProps } from '../data/route.js';
import { SpecChoice, Toolbar, useShowMore } from '../parts/controls.js';
import { Meter } from '../parts/marks.js';
import { Empty, NO_ISSUES } from '../parts/states.js';
import { Chart } from './chart.js';
import { Graph } from './graph.js';

export function Plan({ cards, params }: ScreenProps): VNode {
  const spec = params.get('spec');
  const shown = useMemo(() => cards.filter((card) => !spec || card.spec === spec), [cards, spec]);
  const epics = useMemo(() => progressOfEpics(cards).filter(({ epic }) => !spec || epic.spec === spec), [cards, spec]);
  return (
    <>
      <Toolbar title="Plan">
        <SpecChoice cards={cards} params={params} />
      </Toolbar>
      {cards.length === 0 ? (
        <Empty {...NO_ISSUES} />
      ) : (
        <div class="plan">
          <Epics epics={epics} />
          <Chart cards={shown} />
          <Graph cards={shown} params={params} />
        </div>
      )}
    </>
  );
}

function Epics({ epics }: { epics: EpicProgress[] }): VNode {
  const [first, more] = useShowMore(epics, 7);
  return (
    <section class="panel padded">
      <h2>
        Epics<span class="count">{epics.length}</span>
      </h2>
      {epics.length === 0 && <Empty title="No epics" hint='Group work with `sl create "A title" --type epic`.' />}
      <ul>
        {first.map(({ epic, closed, in_progress: active, total }) => (
          <li class="epic" key={epic.id}>
            <a class="clip" href={issueLink(epic.id)} title={epic.title}>
              {epic.title || epic.id}
            </a>
            <Meter done={closed} active={active} total={total} />
            <span class="muted">{`${closed}/${total}`}</span>
          </li>
        ))}
      </ul>
      {more}
    </section>
  );
}
