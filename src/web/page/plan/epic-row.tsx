import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { HOLD_NAMES, noteOn, outlookOf, VERDICTS, workLeftText } from '../../../issues/views/plan/outlook.js';
import type { Hold } from '../../../issues/views/plan/types.js';
import { issueLink, linkTo } from '../data/route.js';
import { useShowMore } from '../parts/controls.js';
import { Person, StageMark, Time } from '../parts/marks.js';
import { EpicFigure } from './figure.js';
import type { Epic, LedgerPlan } from './ledger-plan.js';

const FIRST_STEPS = 2;

export function EpicRow({ plan, epic, hasGraphLink }: { plan: LedgerPlan; epic: Epic; hasGraphLink?: true }): VNode {
  const { card, progress } = epic;
  const { id, title, stage, assignee } = card;
  const outlook = useMemo(() => outlookOf(id, progress, plan.waits), [plan, id]);
  const changed = useMemo(() => plan.lastChangeIn(id), [plan, id]);
  const { children, total, left } = progress;
  return (
    <div class="epic" data-id={id}>
      <div class="epic-head">
        <div class="row">
          <a class="row grow" href={issueLink(id)} title={title}>
            <span class="id clip">{id}</span>
            <strong class="card-title">{title}</strong>
          </a>
          {hasGraphLink && (
            <a class="plan-link" href={linkTo('plan', { epic: id })} aria-label={`Graph of ${id}`}>
              Graph
            </a>
          )}
        </div>
        <div class="row wrap epic-facts">
          {stage === 'parent' ? (
            <span class="stage" data-stage={stage}>
              Open
            </span>
          ) : (
            <StageMark stage={stage} />
          )}
          {assignee && stage !== 'done' && <Person name={assignee} />}
          {(total > 0 || stage === 'done') && <EpicFigure progress={progress} />}
          {left.length > 0 && <span>{workLeftText(progress, outlook)}</span>}
          {children.total < total && (
            <span class="muted">{`${children.closed} of ${children.total} children closed`}</span>
          )}
          {left.length > 0 && changed > 0 && (
            <span class="muted">
              last change <Time value={changed} />
            </span>
          )}
        </div>
      </div>
      <div class="holds">
        {outlook.holds.map((hold) => (
          <HoldLine key={hold.kind} plan={plan} epic={id} hold={hold} />
        ))}
        {outlook.verdict && <p class="muted">{VERDICTS[outlook.verdict]}</p>}
      </div>
    </div>
  );
}

function HoldLine({ plan, epic, hold: { kind, steps } }: { plan: LedgerPlan; epic: string; hold: Hold }): VNode {
  const [first, more] = useShowMore(steps, FIRST_STEPS, `${kind} ${epic}`);
  return (
    <div class="hold" data-hold={kind}>
      <span class="tag">{HOLD_NAMES[kind]}</span>
      <div>
        {first.map((step) => {
          const note = noteOn(step, kind);
          return (
            <p key={step.id}>
              <a href={plan.byId.has(step.id) ? issueLink(step.id) : undefined}>
                <span class="id">{step.id}</span> {step.id === epic ? 'This epic' : step.title}
              </a>{' '}
              {note && <span class="muted">({note})</span>}
            </p>
          );
        })}
        {more}
      </div>
    </div>
  );
}
