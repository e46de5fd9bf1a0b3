import type { VNode } from 'preact';
import type { Card } from '../../../../issues/views/board/types.js';
import type { FieldBinding } from './dialog-form.js';

/** A box that takes any text, and offers some. */
export function Suggesting({ options, ...input }: FieldBinding & { options: string[]; placeholder?: string }): VNode {
  return (
    <>
      <input {...input} list={`${input.id}-options`} autocomplete="off" />
      <datalist id={`${input.id}-options`}>
        {options.map((option) => (
          <option value={option} />
        ))}
      </datalist>
    </>
  );
}

export function assigneesOf(cards: readonly Card[]): string[] {
  return [...new Set(cards.flatMap(({ assignee }) => assignee ?? []))].toSorted();
}
