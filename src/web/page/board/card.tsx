import type { VNode } from 'preact';
import type { Card, CardClaim } from '../../../issues/views/board/types.js';
import { estimateText } from '../../../issues/views/field-text.js';
import { useCell } from '../data/cell.js';
import { movesOf, moving } from '../data/moves.js';
import { issueLink } from '../data/route.js';
import { describeHold, leaseText, spanSince } from '../parts/holds.js';
import { Due, Person, Priority, Time } from '../parts/marks.js';
import { endDrag, startDrag } from './drag.js';
import { MoveButton } from './move-button.js';

export function CardView({ card }: { card: Card }): VNode {
  const { id, title, type, spec, assignee, closed, claim, waits_for: [blocker, ...others] = [] } = card;
  const canMove = movesOf(card).length > 0;
  return (
    <div class="card-slot">
      <a
        class="card"
        href={issueLink(id)}
        data-id={id}
        aria-busy={useCell(moving).includes(id)}
        draggable={canMove}
        onDragStart={(event) => startDrag(event, card)}
        onDragEnd={endDrag}
      >
        <span class="row card-head">
          <span class="id">{id}</span>
          {type !== 'task' && (
            <span class="tag clip" data-type={type}>
              {type}
            </span>
          )}
          <Priority value={card.priority} />
        </span>
        <span class="card-title">{title}</span>
        <Marks card={card} />
        {blocker && (
          <span class="waits clip">
            Waits for {blocker}
            {others.length > 0 && ` and ${others.length} more`}
          </span>
        )}
        <span class="row card-foot">
          <span class="muted clip">{spec}</span>
          {closed ? <Time value={closed} /> : assignee && !claim && <Person name={assignee} />}
        </span>
        {claim && assignee && <Holder card={card} claim={claim} name={assignee} />}
      </a>
      {canMove && <MoveButton card={card} />}
    </div>
  );
}

function Marks({ card }: { card: Card }): VNode {
  const { due, estimate, stage, has_question, has_gate, foreign_status: status } = card;
  return (
    <span class="tags">
      {due && <Due value={due} />}
      {estimate !== undefined && stage !== 'done' && <span class="tag">Estimate {estimateText(estimate)}</span>}
      {has_question && <span class="tag attention">Needs an answer</span>}
      {has_gate && <span class="tag">Needs approval</span>}
      {status !== undefined && <span class="tag attention clip">{`Its status is "${status}"`}</span>}
    </span>
  );
}

function Holder({ card, claim, name }: { card: Card; claim: CardClaim; name: string }): VNode {
  const { checkout, review } = card;
  const lease = leaseText(claim);
  return (
    <span class="holder" title={describeHold(card)}>
      <span class="row">
        <Person name={name} />
        {claim.since && <span class="muted">for {spanSince(claim.since)}</span>}
      </span>
      {checkout && <span class="muted clip">in {checkout}</span>}
      {lease && <span class={claim.has_ended ? 'waits' : 'muted'}>{lease}</span>}
      {review !== undefined && (
        <span class="muted clip" title={review}>
          In review{claim.submitted && ` for ${spanSince(claim.submitted)}`}
          {review && `: ${review}`}
        </span>
      )}
    </span>
  );
}
