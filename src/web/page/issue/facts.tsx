import type { ComponentChild, VNode } from 'preact';
import type { Card } from '../../../issues/views/board/types.js';
import { fieldText } from '../../../issues/views/field-text.js';
import type { IssueDetails } from '../../../issues/views/types.js';
import { ADDED_FIELDS } from '../../../model/issue-fields.js';
import { linkTo } from '../data/route.js';
import { fieldName, textOf, textsOf } from '../parts/format.js';
import { Pairs, Person, Priority, StageMark, Tags, Time } from '../parts/marks.js';

const SHOWN_IN_WORDS = new Set(['claimed_at', 'active_claim', 'lease_renewed_at', 'submission']);

export function Facts({ details, card }: { details: IssueDetails; card: Card | undefined }): VNode {
  const { issue } = details;
  const others = details.other_fields.filter((field) => !SHOWN_IN_WORDS.has(field));
  const [spec, assignee, labels] = [textOf(issue.spec_context), textOf(issue.assignee), textsOf(issue.labels)];
  const time = (value: unknown): ComponentChild => textOf(value) && <Time value={textOf(value)} />;
  const facts: [string, ComponentChild][] = [
    ['status', card && <StageMark stage={card.stage} />],
    ['priority', card && <Priority value={card.priority} />],
    ['type', textOf(issue.issue_type)],
    ['assignee', assignee ? <Person name={assignee} /> : <span class="muted">Nobody</span>],
    ['spec', spec && <a href={linkTo('board', { spec })}>{spec}</a>],
    ['labels', labels.length > 0 && <Tags names={labels} />],
    ...ADDED_FIELDS.filter(({ kind }) => kind !== 'text').map((field): [string, ComponentChild] => [
      field.label.toLowerCase(),
      field.kind === 'time' ? time(issue[field.name]) : fieldText(issue, field),
    ]),
    ['claimed', issue.status === 'in_progress' && time(issue.claimed_at)],
    ['checkout', card?.checkout],
    ['in review', card?.review],
    ['step', textOf(issue.step_type)],
    ['deferred to', textOf(issue.defer_until)],
    ['created', time(issue.created_at)],
    ['updated', time(issue.updated_at)],
    ['closed', time(issue.closed_at)],
    ['reason', textOf(issue.close_reason)],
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
    </div>
  );
}
