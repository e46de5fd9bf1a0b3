import type { ComponentChild, ComponentChildren, VNode } from 'preact';
import type { Card } from '../../../issues/views/board/types.js';
import { dueText, fieldText } from '../../../issues/views/field-text.js';
import type { IssueDetails } from '../../../issues/views/types.js';
import { ADDED_FIELDS } from '../../../model/issue-fields.js';
import { formatSpan } from '../../../text/span.js';
import { isWebUrl } from '../../../text/web-url.js';
import { issueLink, linkTo } from '../data/route.js';
import { fieldName, momentOf, textOf, textsOf } from '../parts/format.js';
import { leaseText, spanSince } from '../parts/holds.js';
import { Pairs, Person, Priority, StageMark, Tags, Time } from '../parts/marks.js';

/** One with no value is not shown. */
type Fact = [name: string, value: ComponentChild];

const SHOWN_IN_WORDS = new Set(['claimed_at', 'active_claim', 'lease_renewed_at', 'submission']);

interface Props {
  details: IssueDetails;
  card: Card | undefined;
  children: ComponentChildren;
}

export function Facts({ details, card, children }: Props): VNode {
  const { issue } = details;
  const others = details.other_fields.filter((field) => !SHOWN_IN_WORDS.has(field));
  const [spec, assignee, labels] = [
    textOf(issue.spec_context),
    card?.assignee ?? textOf(issue.assignee),
    textsOf(issue.labels),
  ];
  const original = textOf(issue.duplicate_of);
  const facts: Fact[] = [
    ['status', card && <StageMark stage={card.stage} />],
    ['assignee', assignee ? <Person name={assignee} /> : <span class="muted">Nobody</span>],
    ...claimFacts(details, card),
    ...reviewFacts(details),
    ['priority', card && <Priority value={card.priority} />],
    ['type', textOf(issue.issue_type)],
    ['spec', spec && <a href={linkTo('board', { spec })}>{spec}</a>],
    ['labels', labels.length > 0 && <Tags names={labels} />],
    ...ADDED_FIELDS.filter(({ kind }) => kind !== 'text').map((field): Fact => [
      field.label.toLowerCase(),
      field.kind === 'time' ? timeOf(issue[field.name]) : linkOrText(fieldText(issue, field)),
    ]),
    ['step', textOf(issue.step_type)],
    ['deferred', issue.deferred ? 'With no end' : issue.defer_until && `Until ${dueText(issue.defer_until)}`],
    ['created', timeOf(issue.created_at)],
    ['updated', timeOf(issue.updated_at)],
    ['closed', timeOf(issue.closed_at)],
    ['reason', textOf(issue.close_reason)],
    ['same as', original && <a href={issueLink(original)}>{original}</a>],
  ];
  return (
    <div class="facts panel">
      <Pairs pairs={facts.filter(([, value]) => value)} />
      {others.length > 0 && (
        <details>
          <summary>Other fields</summary>
          <Pairs pairs={others.map((field) => [fieldName(field), textOf(issue[field])])} />
        </details>
      )}
      {children}
    </div>
  );
}

function claimFacts({ issue }: IssueDetails, card: Card | undefined): Fact[] {
  const claim = card?.claim;
  if (!claim) return [];
  const [{ since }, seconds] = [claim, issue.active_claim?.lease_seconds];
  const resting =
    card.checkout &&
    typeof seconds === 'number' &&
    `${formatSpan(seconds)}, resting while a question or a review is open`;
  return [
    ['held for', since && <span title={momentOf(since)}>{spanSince(since)}</span>],
    ['checkout', card.checkout],
    ['lease', leaseText(claim).replace(/^Lease /, '') || resting],
  ];
}

function reviewFacts({ review }: IssueDetails): Fact[] {
  if (!review) return [];
  return [
    [
      'in review',
      <>
        {textOf(review.branch)} {timeOf(review.at)}
      </>,
    ],
    ['reviewer', textOf(review.to) && <Person name={textOf(review.to)} />],
    ['pull request', linkOrText(textOf(review.pr))],
  ];
}

function linkOrText(text: string): ComponentChild {
  if (!isWebUrl(text)) return text;
  return (
    <a href={text} target="_blank" rel="noopener noreferrer">
      {text}
    </a>
  );
}

function timeOf(value: unknown): ComponentChild {
  return Date.parse(textOf(value)) > 0 && <Time value={textOf(value)} />;
}
