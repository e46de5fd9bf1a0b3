import type { VNode } from 'preact';
import { isOverdue } from '../../../issues/rules/due.js';
import { dueText } from '../../../issues/views/field-text.js';
import type { Card } from '../../../issues/views/board/types.js';
import { Cell, useCell } from '../data/cell.js';
import { CAN_WRITE } from '../data/client.js';
import { moving } from '../data/moves.js';
import { issueLink } from '../data/route.js';
import { Person, Priority, Time } from '../parts/marks.js';

export const dragged = new Cell<Card | undefined>(undefined);

export function CardView({ card }: { card: Card }): VNode {
  const { id, title, type, spec, assignee, closed, waits_for: [blocker, ...others] = [] } = card;
  return (
    <a
      class="card"
      href={issueLink(id)}
      data-id={id}
      aria-busy={useCell(moving).includes(id)}
      draggable={CAN_WRITE}
      onDragStart={() => dragged.set(card)}
      onDragEnd={() => dragged.set(undefined)}
    >
      <span class="row">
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
        {closed ? <Time value={closed} /> : assignee && <Person name={assignee} />}
      </span>
    </a>
  );
}

function Marks({ card: { due, review, has_question } }: { card: Card }): VNode {
  const isLate = isOverdue({ status: 'open', due_at: due });
  return (
    <span class="tags">
      {due && <span class={isLate ? 'tag attention' : 'tag'}>{`${isLate ? 'Overdue' : 'Due'} ${dueText(due)}`}</span>}
      {review !== undefined && <span class="tag">In review</span>}
      {has_question && <span class="tag attention">Needs an answer</span>}
    </span>
  );
}
