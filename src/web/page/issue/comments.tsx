import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { IssueDetails } from '../../../issues/views/types.js';
import { CAN_WRITE } from '../data/client.js';
import { write } from '../data/write.js';
import { useBusy } from '../parts/controls.js';
import { textOf } from '../parts/format.js';
import { submitOnCtrlEnter } from '../parts/keys.js';
import { Markdown } from '../parts/markdown.js';
import { Person, Time } from '../parts/marks.js';

/** By issue, so that a look at another one loses no half-written comment. */
const drafts = new Map<string, string>();

export function Comments({ id, comments }: { id: string; comments: IssueDetails['comments'] }): VNode | null {
  if (comments.length === 0 && !CAN_WRITE) return null;
  return (
    <section>
      <h2>Comments</h2>
      {comments.map(({ author, created_at, text, question, to, answers }) => (
        <div class="panel comment">
          <p class="row">
            <Person name={author || 'Unknown'} />
            {question && <span class="tag clip">{to ? `Asks ${textOf(to)}` : 'Asks'}</span>}
            {answers && <span class="tag">Answers</span>}
            <Time value={created_at} />
          </p>
          <Markdown text={text} />
        </div>
      ))}
      {CAN_WRITE && <NewComment id={id} />}
    </section>
  );
}

function NewComment({ id }: { id: string }): VNode {
  const [text, setText] = useState(drafts.get(id) ?? '');
  const [isBusy, run] = useBusy();
  const keep = (draft: string): void => {
    drafts.set(id, draft);
    setText(draft);
  };
  const onSubmit = (event: Event): void => {
    event.preventDefault();
    run(async () => (await write('issues.comment', { id, text })) && keep(''));
  };
  return (
    <form class="form" onSubmit={onSubmit} onKeyDown={submitOnCtrlEnter}>
      <textarea
        required
        rows={3}
        aria-label="Your comment"
        placeholder="Write a comment, in Markdown"
        value={text}
        readOnly={isBusy}
        onInput={(event) => keep(event.currentTarget.value)}
      />
      <div class="actions">
        <button aria-disabled={isBusy}>Comment</button>
      </div>
    </form>
  );
}
