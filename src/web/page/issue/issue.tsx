import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Card } from '../../../issues/views/board/types.js';
import type { IssueDetails } from '../../../issues/views/types.js';
import { LONG_TEXTS } from '../../../model/issue-fields.js';
import type { Issue } from '../../../model/issue-types.js';
import { useCell } from '../data/cell.js';
import { CAN_WRITE } from '../data/client.js';
import { useRead } from '../data/live.js';
import { makeMove, movesOf, moving } from '../data/moves.js';
import { linkTo, type ScreenProps } from '../data/route.js';
import { write } from '../data/write.js';
import { counted, textOf } from '../parts/format.js';
import { useKeys } from '../parts/keys.js';
import { Markdown } from '../parts/markdown.js';
import { Banner, Pending } from '../parts/states.js';
import { Checklist } from './checklist.js';
import { Comments, OpenQuestions } from './comments.js';
import { IssueDrafts } from './drafts.js';
import { Facts } from './facts.js';
import { type DialogKind, DIALOGS } from './forms/dialogs.js';
import { History } from './history.js';
import { Links } from './links.js';

type OnOpen = (dialog: DialogKind) => void;

export function IssueScreen({ cards, params }: ScreenProps): VNode {
  const wanted = params.get('id') ?? '';
  const loaded = useRead('issues.describe', { ids: [wanted], mentions: true });
  const [dialog, setDialog] = useState<DialogKind>();
  if (!loaded.value && !loaded.error) return <Pending of={loaded} />;
  const id = loaded.value?.[0]?.issue.id ?? wanted;
  const details = loaded.error?.code === 'NOT_FOUND' ? undefined : loaded.value?.[0];
  const card = cards.find((other) => other.id === id);
  const Dialog = dialog && DIALOGS[dialog];
  // The drafts and the dialog outlast the issue, which may go while they are in use.
  return (
    <article class="issue">
      {details && <Heading issue={details.issue} card={card} onOpen={setDialog} />}
      <div class="issue-notes">
        {loaded.error && <Pending of={loaded} />}
        {details && details.conflicts.length > 0 && (
          <Banner tone="warning" message={`This issue has ${counted(details.conflicts.length, 'conflict')} to review.`}>
            <a href={linkTo('conflicts', { id })}>Review</a>
          </Banner>
        )}
        {details && <OpenQuestions details={details} />}
        {CAN_WRITE && <IssueDrafts id={id} details={details} dialog={dialog} onOpen={setDialog} />}
      </div>
      {details && (
        <Facts details={details} card={card}>
          <MoreActions issue={details.issue} onOpen={setDialog} />
        </Facts>
      )}
      {details && <Body details={details} cards={cards} onOpen={setDialog} />}
      {Dialog && <Dialog id={id} issue={details?.issue} cards={cards} onClose={() => setDialog(undefined)} />}
    </article>
  );
}

function Heading({ issue, card, onOpen }: { issue: Issue; card: Card | undefined; onOpen: OnOpen }): VNode {
  const { id } = issue;
  const isBusy = useCell(moving).includes(id);
  const moves = card ? movesOf(card).map((move) => ({ ...move, make: () => void makeMove(card, move) })) : [];
  const isOpenGate = issue.step_type === 'gate' && issue.status !== 'closed';
  const approve = (): void => void write('formulas.approve', { id }, { done: () => `Approved ${id}.` });
  useKeys({
    ...Object.fromEntries(moves.map(({ key, make }) => [key, make])),
    e: CAN_WRITE && (() => onOpen('edit')),
  });
  return (
    <div class="issue-head">
      <div>
        <span class="id">{id}</span>
        <h1>{textOf(issue.title) || id}</h1>
      </div>
      {CAN_WRITE && (
        <div class="actions wrap">
          <button onClick={() => onOpen('edit')}>Edit</button>
          {isOpenGate && <button onClick={approve}>Approve</button>}
          {moves.map(({ label, make }) => (
            <button aria-disabled={isBusy} onClick={make}>
              {label}
            </button>
          ))}
        </div>
      )}
    </div>
  );
}

function MoreActions({ issue, onOpen }: { issue: Issue; onOpen: OnOpen }): VNode {
  const { id } = issue;
  const undefer = (): void => void write('issues.undefer', { ids: [id] }, { done: () => `Undeferred ${id}.` });
  return (
    <div class="row wrap more-actions">
      <a href={linkTo('plan', issue.issue_type === 'epic' ? { epic: id } : { around: id })}>Show in the plan</a>
      {CAN_WRITE && issue.status !== 'closed' && (
        <div class="row wrap">
          <button onClick={() => onOpen('defer')}>Defer</button>
          {(issue.deferred || issue.defer_until) && <button onClick={undefer}>Undefer</button>}
          <button onClick={() => onOpen('close')}>Close with a reason</button>
        </div>
      )}
    </div>
  );
}

function Body({ details, cards, onOpen }: { details: IssueDetails; cards: readonly Card[]; onOpen: OnOpen }): VNode {
  const { issue, mentions } = details;
  const texts = LONG_TEXTS.filter(({ name }) => textOf(issue[name]));
  return (
    <div class="stack">
      {texts.length === 0 && <p class="muted">No description.</p>}
      {texts.map(({ name, label }) => (
        <section key={name}>
          <h2>{label}</h2>
          <Markdown text={textOf(issue[name])} mentions={mentions} />
        </section>
      ))}
      <Checklist id={issue.id} items={details.checklist} />
      <Links details={details} cards={cards} />
      <Comments details={details} onAsk={() => onOpen('ask')} />
      <History id={issue.id} />
    </div>
  );
}
