import type { VNode } from 'preact';
import type { IssueDetails } from '../../../issues/views/types.js';
import type { Comment } from '../../../model/comments.js';
import { shownBoard } from '../data/board.js';
import { CAN_WRITE } from '../data/client.js';
import { write } from '../data/write.js';
import { AnswerForm } from '../inbox/answer.js';
import { useBusy } from '../parts/controls.js';
import { Markdown } from '../parts/markdown.js';
import { Person, Time } from '../parts/marks.js';
import { Banner } from '../parts/states.js';
import { Form, type Send, useForm } from './forms/form.js';
import { Reword, useRewording } from './forms/inline-form.js';
import { Outcome } from './forms/outcome.js';

export function Comments({ details, onAsk }: { details: IssueDetails; onAsk: () => void }): VNode | null {
  const { issue, comments } = details;
  if (comments.length === 0 && !CAN_WRITE) return null;
  const names = commentNames(comments);
  return (
    <section>
      <h2>Comments</h2>
      {comments.map((comment, index) => (
        <CommentView key={names[index]} details={details} comment={comment} name={names[index] ?? ''} />
      ))}
      {CAN_WRITE && <NewComment id={issue.id} onAsk={issue.status === 'closed' ? undefined : onAsk} />}
    </section>
  );
}

/** A question holds the issue up, and the comments may be screens away. */
export function OpenQuestions({
  details: { comments, open_questions: open },
}: {
  details: IssueDetails;
}): VNode | null {
  const first = comments.find(({ id }) => open?.includes(id));
  if (!first) return null;
  const show = (): void => {
    const comment = document.querySelector('.comment[data-waiting]');
    comment?.scrollIntoView({ block: 'center' });
    comment?.querySelector('textarea')?.focus();
  };
  return (
    <Banner tone="warning" message={`${first.author || 'Someone'} waits for an answer from ${first.to ?? 'anyone'}.`}>
      <button onClick={show}>Show</button>
    </Banner>
  );
}

/** As `sl comment` takes them: of two comments with the id 7, the second is `7.2`. */
export function commentNames(comments: readonly Comment[]): string[] {
  return comments.map((comment) => {
    const alike = comments.filter(({ id }) => id === comment.id);
    return alike.length > 1 ? `${comment.id}.${alike.indexOf(comment) + 1}` : comment.id;
  });
}

function CommentView({ details, comment, name }: { details: IssueDetails; comment: Comment; name: string }): VNode {
  const { id } = details.issue;
  const { text, created_at, edited_at, question, to, answers } = comment;
  const author = comment.author || 'Unknown';
  const isWaiting = details.open_questions?.includes(comment.id);
  const rewording = useRewording({ kind: 'comment-edit', id, part: name }, text);
  const { form } = rewording;
  const isEditing = CAN_WRITE && rewording.isOpen;
  const [isBusy, run] = useBusy();
  const done = (verb: string) => (): string =>
    `${verb} the comment of ${author} on ${id}. The history keeps the old text.`;
  const reword: Send = (options) =>
    write(
      'issues.editComment',
      { id, comment: name, text: form.values.text ?? '' },
      { ...options, done: done('Edited') },
    );
  const remove = (): void => run(() => write('issues.deleteComment', { id, comment: name }, { done: done('Deleted') }));
  return (
    <div class="panel comment" data-waiting={isWaiting || undefined}>
      <div class="row wrap">
        <Person name={author} />
        {question && <span class={isWaiting ? 'tag clip attention' : 'tag clip'}>Asks {to ?? 'anyone'}</span>}
        {answers && <span class="tag">Answers</span>}
        <Time value={created_at} />
        {edited_at && <span class="muted">edited</span>}
        {CAN_WRITE && !isEditing && (
          <span class="actions">
            <button class="quiet small" aria-label={`Edit the comment of ${author}`} {...rewording.opener}>
              Edit
            </button>
            <button
              class="quiet small"
              aria-label={`Delete the comment of ${author}`}
              aria-disabled={isBusy}
              onClick={remove}
            >
              Delete
            </button>
          </span>
        )}
      </div>
      {isEditing ? (
        <Reword of={rewording} send={reword}>
          <textarea required rows={5} aria-label="The comment’s text" {...form.bind('text')} />
          {form.start.values.text !== text && !form.isBusy && (
            <>
              <Banner tone="warning" message="This comment has changed since you began. Saving replaces this text:" />
              <Markdown text={text} />
            </>
          )}
        </Reword>
      ) : (
        <Markdown text={text} mentions={details.mentions} />
      )}
      {isWaiting && <AnswerForm id={id} question={comment.id} />}
      {isWaiting && CAN_WRITE && shownBoard()?.data_branch !== 'main' && (
        <p class="muted">
          Answers go to main, and this data branch does not show them. The inbox has what still waits.
        </p>
      )}
    </div>
  );
}

function NewComment({ id, onAsk }: { id: string; onAsk: (() => void) | undefined }): VNode {
  const form = useForm({ kind: 'comment', id }, { values: { text: '' } });
  const send: Send = (options) =>
    write('issues.comment', { id, text: form.values.text ?? '' }, { ...options, done: () => `Commented on ${id}.` });
  return (
    <Form form={form} send={send}>
      <textarea
        required
        rows={3}
        aria-label="Your comment"
        placeholder="Write a comment, in Markdown"
        {...form.bind('text')}
      />
      <Outcome form={form} />
      <div class="actions">
        <button aria-disabled={form.isBusy}>Comment</button>
        {form.isDirty ? (
          <button type="button" class="quiet aside" onClick={() => void form.discard()}>
            Discard
          </button>
        ) : (
          onAsk && (
            <button type="button" class="quiet aside" onClick={onAsk}>
              Ask a question
            </button>
          )
        )}
      </div>
    </Form>
  );
}
