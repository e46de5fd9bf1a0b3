// A question that must be answered before the page goes on.
import type { VNode } from 'preact';
import { Cell, useCell } from '../data/cell.js';
import { Dialog } from './dialog.js';

interface Question<Answer> {
  title: string;
  text: string;
  /** Each a button's label and what it gives. The last is the one that we recommend. */
  choices: [string, Answer][];
}

const waiting = new Cell<(Question<unknown> & { settle: (answer: unknown) => void })[]>([]);

/** Gives `undefined` if the user cancels. */
export function choose<Answer>(question: Question<Answer>): Promise<Answer | undefined> {
  return new Promise((resolve) => {
    const settle = (answer: unknown): void => {
      waiting.set(waiting.value.filter((other) => other.settle !== settle));
      resolve(answer as Answer | undefined);
    };
    waiting.set([...waiting.value, { ...question, settle }]);
  });
}

export async function confirm({ title, text, yes }: { title: string; text: string; yes: string }): Promise<boolean> {
  return (await choose({ title, text, choices: [[yes, true]] })) ?? false;
}

/** Cancel comes first and so has the focus: a key that was meant for something else does no harm. */
export function Questions(): VNode | null {
  const [question] = useCell(waiting);
  if (!question) return null;
  const { title, text, choices, settle } = question;
  return (
    <Dialog key={question} title={title} onClose={() => settle(undefined)}>
      <p class="question">{text}</p>
      <div class="actions wrap">
        <button onClick={() => settle(undefined)}>Cancel</button>
        {choices.map(([label, answer], index) => (
          <button class={index === choices.length - 1 ? 'primary' : undefined} onClick={() => settle(answer)}>
            {label}
          </button>
        ))}
      </div>
    </Dialog>
  );
}
