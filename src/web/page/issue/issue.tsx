import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Card } from '../../../issues/views/board/types.js';
import type { IssueDetails } from '../../../issues/views/types.js';
import { LONG_TEXTS } from '../../../model/issue-fields.js';
import { useCell } from '../data/cell.js';
import { CAN_WRITE } from '../data/client.js';
import { useRead } from '../data/live.js';
import { makeMove, movesOf, moving } from '../data/moves.js';
import { linkTo, type ScreenProps } from '../data/route.js';
import { write } from '../data/write.js';
import { counted, textOf } from '../parts/format.js';
import { useKeys } from '../parts/keys.js';
import { Markdown } from '../parts/markdown.js';
import { Banner, Empty, Pending } from '../parts/states.js';
import { Checklist } from './checklist.js';
import { Comments } from './comments.js';
import { EditIssue } from './edit-issue.js';
import { Facts } from './facts.js';
import { History } from './history.js';
import { Links } from './links.js';

export function IssueScreen({ cards, params }: ScreenProps): VNode {
  const id = params.get('id') ?? '';
  const loaded = useRead('issues.describe', { ids: [id] });
  const details = loaded.value?.[0];
  if (!loaded.value) return <Pending of={loaded} />;
  if (!details) return <Empty title={`There is no issue ${id}`} hint="Look for it in the list." />;
  const { issue, conflicts } = details;
  const card = cards.find((other) => other.id === issue.id);
  const texts = LONG_TEXTS.filter(({ name }) => textOf(issue[name]));
  return (
    <article class="issue">
      <Heading details={details} card={card} />
      <div class="stack">
        {loaded.error && <Pending of={loaded} />}
        {conflicts.length > 0 && (
          <Banner tone="warning" message={`This issue has ${counted(conflicts.length, 'conflict')} to review.`}>
            <a href={linkTo('conflicts')}>Review</a>
          </Banner>
        )}
        {texts.length === 0 && <p class="muted">No description.</p>}
        {texts.map(({ name, label }) => (
          <section>
            <h2>{label}</h2>
            <Markdown text={textOf(issue[name])} />
          </section>
        ))}
        <Checklist id={issue.id} items={details.checklist} />
        <Links details={details} cards={cards} />
        <Comments id={issue.id} comments={details.comments} />
        <History id={issue.id} />
      </div>
      <Facts details={details} card={card} />
    </article>
  );
}

function Heading({ details: { issue }, card }: { details: IssueDetails; card: Card | undefined }): VNode {
  const [isEditing, setEditing] = useState(false);
  const isBusy = useCell(moving).includes(issue.id);
  const moves = card ? movesOf(card).map((move) => ({ ...move, make: () => void makeMove(card, move) })) : [];
  const isOpenGate = issue.step_type === 'gate' && issue.status !== 'closed';
  useKeys({
    ...Object.fromEntries(moves.map(({ key, make }) => [key, make])),
    e: CAN_WRITE && (() => setEditing(true)),
  });
  return (
    <div class="issue-head">
      <div>
        <span class="id">{issue.id}</span>
        <h1>{textOf(issue.title) || issue.id}</h1>
      </div>
      {CAN_WRITE && (
        <div class="actions">
          <button onClick={() => setEditing(true)}>Edit</button>
          {isOpenGate && <button onClick={() => void write('formulas.approve', { id: issue.id })}>Approve</button>}
          {moves.map(({ label, make }) => (
            <button aria-disabled={isBusy} onClick={make}>
              {label}
            </button>
          ))}
        </div>
      )}
      {isEditing && <EditIssue issue={issue} onClose={() => setEditing(false)} />}
    </div>
  );
}
