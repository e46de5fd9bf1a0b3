import type { ComponentChild } from 'preact';
import type { Card } from '../../../issues/views/board/types.js';
import { estimateText } from '../../../issues/views/field-text.js';
import { issueLink } from '../data/route.js';
import { describeHold } from '../parts/holds.js';
import { Due, Person, Priority, StageMark, Time } from '../parts/marks.js';

export interface RowState {
  /** Tab stops at one row only, and the arrow keys reach the others. */
  isTabStop: boolean;
  isBusy: boolean;
  /** It was moved here, and is shown though the filters leave it out. */
  isLeftOut: boolean;
}

export interface Column {
  /** Also its key for sorting. */
  name: string;
  title: string;
  cell: (card: Card, state: RowState) => ComponentChild;
  /** A column with this is left out until some issue has a value. */
  isUsedBy?: (card: Card) => boolean;
}

const COLUMNS: Column[] = [
  { name: 'id', title: 'Id', cell: ({ id }) => <span class="id">{id}</span> },
  { name: 'title', title: 'Title', cell: titleCell },
  { name: 'stage', title: 'Status', cell: ({ stage }) => <StageMark stage={stage} /> },
  { name: 'priority', title: 'Priority', cell: ({ priority }) => <Priority value={priority} /> },
  {
    name: 'due',
    title: 'Due',
    cell: ({ due, was_due: earlier }) => (due ?? earlier) && <Due value={due ?? earlier} isClosed={!due} isBare />,
    isUsedBy: ({ due, was_due: earlier }) => (due ?? earlier) !== undefined,
  },
  {
    name: 'estimate',
    title: 'Estimate',
    cell: ({ estimate }) => estimateText(estimate),
    isUsedBy: ({ estimate }) => estimate !== undefined,
  },
  { name: 'spec', title: 'Spec', cell: ({ spec }) => spec },
  { name: 'assignee', title: 'Assignee', cell: ({ assignee }) => assignee && <Person name={assignee} /> },
  { name: 'updated', title: 'Updated', cell: ({ updated }) => <Time value={updated} /> },
];

export function columnsFor(cards: readonly Card[]): Column[] {
  return COLUMNS.filter(({ isUsedBy }) => !isUsedBy || cards.some(isUsedBy));
}

function titleCell(card: Card, { isTabStop, isBusy, isLeftOut }: RowState): ComponentChild {
  const { id, title, claim, has_question } = card;
  return (
    <>
      <a
        class="clip"
        href={issueLink(id)}
        data-id={id}
        tabIndex={isTabStop ? 0 : -1}
        aria-busy={isBusy}
        title={claim && card.assignee ? describeHold(card) : undefined}
      >
        {title || id}
      </a>
      {has_question && <span class="tag attention">Needs an answer</span>}
      {claim?.has_ended && <span class="tag attention">Lease ended</span>}
      {isLeftOut && <span class="tag">Outside the filter</span>}
    </>
  );
}
