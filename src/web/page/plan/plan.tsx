import type { VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { useRead } from '../data/live.js';
import { issueLink, linkTo, type ScreenProps } from '../data/route.js';
import { SearchBox, SpecChoice, Toolbar } from '../parts/controls.js';
import { useKeysToResults } from '../parts/keys.js';
import { StageMark } from '../parts/marks.js';
import { matchingCards } from '../parts/matching.js';
import { Banner, Empty, NO_ISSUES, Pending } from '../parts/states.js';
import { Chart } from './chart.js';
import { EpicRow } from './epic-row.js';
import { Epics } from './epics.js';
import { Graph } from './graph.js';
import { LedgerPlan } from './ledger-plan.js';
import type { Subject } from './scope.js';

interface Props {
  plan: LedgerPlan;
  subject: Subject;
  params: URLSearchParams;
}

export function Plan({ cards, params }: ScreenProps): VNode {
  const read = useRead('board.plan', {});
  const plan = useMemo(() => read.value && new LedgerPlan(cards, read.value), [cards, read.value]);
  const [around, epic, spec] = ['around', 'epic', 'spec'].map((name) => params.get(name) || undefined);
  const focus = around ?? epic;
  const subject = { around, epic, spec: focus ? undefined : spec, withClosed: params.get('graph') === 'all' };
  const top = useTopOnChange(`${around} ${epic}`);
  useKeysToResults(() => top.current?.querySelector<HTMLElement>('.epic a, .epics summary')?.focus());
  return (
    <div ref={top} tabIndex={-1} class="plan-screen">
      <Toolbar title="Plan">
        {focus ? (
          <a class="plan-link" href={linkTo('plan')}>
            The whole plan
          </a>
        ) : (
          <>
            <SearchBox label="Filter epics" name="q" params={params} />
            <SpecChoice cards={cards} params={params} />
          </>
        )}
      </Toolbar>
      {cards.length === 0 ? (
        <Empty {...NO_ISSUES} />
      ) : !plan ? (
        <Pending of={read} />
      ) : (
        <div class="stack" key={focus}>
          {focus ? <Focus plan={plan} id={focus} /> : <Overview plan={plan} subject={subject} params={params} />}
          <Graph
            plan={plan}
            subject={focus && !plan.itemOf(focus) ? { withClosed: subject.withClosed } : subject}
            params={params}
          />
        </div>
      )}
    </div>
  );
}

function Overview({ plan, subject: { spec }, params }: Props): VNode {
  const words = params.get('q') ?? '';
  const shown = useMemo(() => plan.cards.filter((card) => !spec || card.spec === spec), [plan, spec]);
  const epics = useMemo(() => {
    const matches = new Set(matchingCards(shown, words));
    return plan.epics.filter(({ card }) => matches.has(card));
  }, [shown, words]);
  return (
    <>
      <Epics plan={plan} epics={epics} reason={params.get('why')} />
      <Chart cards={shown} steps={plan.waits.steps} />
    </>
  );
}

function Focus({ plan, id }: { plan: LedgerPlan; id: string }): VNode {
  const [item, epic] = [plan.itemOf(id), plan.epics.find(({ card }) => card.id === id)];
  if (!item) return <Banner tone="error" message={`There is no issue ${id}.`} hint="Search for it below." />;
  return (
    <section class="panel padded">
      {epic ? (
        <EpicRow plan={plan} epic={epic} />
      ) : (
        <a class="row wrap" href={plan.byId.has(id) ? issueLink(id) : undefined}>
          <span class="id clip">{id}</span>
          <strong class="grow">{item.title}</strong>
          {plan.byId.has(id) && <StageMark stage={item.stage} />}
        </a>
      )}
    </section>
  );
}

/** A link within the plan leads to another view, which starts at its top as a new screen does. */
function useTopOnChange(view: string): { current: HTMLDivElement | null } {
  const [top, last] = [useRef<HTMLDivElement>(null), useRef(view)];
  useLayoutEffect(() => {
    if (last.current === view) return;
    last.current = view;
    top.current?.focus({ preventScroll: true });
    top.current?.closest('main')?.scrollTo(0, 0);
  }, [view]);
  return top;
}
