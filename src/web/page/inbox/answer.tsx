import type { VNode } from 'preact';
import { CAN_WRITE } from '../data/client.js';
import { write } from '../data/write.js';
import { ReplyForm } from './reply-form.js';

interface Props {
  /** The id. */
  id: string;
  /** The id of the comment that asks. */
  question: string;
  isOver?: boolean | undefined;
}

export function AnswerForm({ id, question, isOver }: Props): VNode | null {
  if (!CAN_WRITE) return null;
  const done = (): string => `Answered on ${id}.`;
  return (
    <ReplyForm
      name={{ kind: 'answer', id, part: question }}
      isOver={isOver}
      label="Your answer"
      verb="Answer"
      send={(text, options) => write('team.answer', { id, question, text }, { ...options, onMain: true, done })}
    />
  );
}
