import type { ComponentChildren, VNode } from 'preact';
import { CAN_WRITE } from '../data/client.js';
import { write } from '../data/write.js';
import { keyOfReply } from './draft-keys.js';
import { ReplyForm } from './reply-form.js';

interface Props {
  /** The id. */
  id: string;
  /** The id of the comment that asks. */
  question: string;
  /** More buttons. */
  children?: ComponentChildren;
}

export function AnswerForm({ id, question, children }: Props): VNode | null {
  if (!CAN_WRITE) return null;
  const done = (): string => `Answered on ${id}.`;
  return (
    <ReplyForm
      draftKey={keyOfReply({ kind: 'question', id, ref: question })}
      label="Your answer"
      verb="Answer"
      send={(text, onProblem) => write('team.answer', { id, question, text }, { onMain: true, done, onProblem })}
    >
      {children}
    </ReplyForm>
  );
}
