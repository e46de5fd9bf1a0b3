import type { VNode } from 'preact';
import { useId, useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { Card } from '../../../../issues/views/board/types.js';
import { StageMark } from '../../parts/marks.js';
import { matching } from '../../parts/matching.js';
import type { Binding } from './form.js';

const MOST_CHOICES = 6;

interface Props extends Binding {
  cards: readonly Card[];
  /** The issue that is being linked. */
  except: string | undefined;
  required?: boolean;
  'aria-label'?: string;
  onPick: (id: string) => void;
}

/** A box for an id, which offers the issues whose title or id has the typed words. */
export function IssuePicker({ cards, except, onPick, onInput, ...input }: Props): VNode {
  const listId = useId();
  const list = useRef<HTMLUListElement>(null);
  const [active, setActive] = useState<number>();
  const text = input.value.trim();
  const picked = useMemo(() => cards.find(({ id }) => id === text), [cards, text]);
  const isOpen = active !== undefined && text !== '' && !picked;
  const choices = isOpen ? choicesFor(cards, text, except) : [];
  useLayoutEffect(() => list.current?.scrollIntoView({ block: 'nearest' }), [choices.length]);

  function onKeyDown(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const choice = choices[active ?? 0];
    if (event.isComposing) return;
    if (step) setActive(choice ? ((active ?? 0) + step + choices.length) % choices.length : 0);
    else if (choice && event.key === 'Enter') onPick(choice.id);
    else if (choice && event.key === 'Escape') setActive(undefined);
    else return;
    // The key was for the list, and not for the form or the dialog around it.
    event.preventDefault();
    event.stopPropagation();
  }

  return (
    <div class="picker">
      <input
        {...input}
        role="combobox"
        autocomplete="off"
        placeholder="Id or title"
        aria-autocomplete="list"
        aria-controls={listId}
        aria-expanded={choices.length > 0}
        aria-activedescendant={choices.length > 0 ? `${listId}-${active}` : undefined}
        onInput={(event) => {
          onInput(event);
          setActive(0);
        }}
        onKeyDown={onKeyDown}
        onBlur={() => setActive(undefined)}
      />
      {picked && <p class="muted clip">{picked.title}</p>}
      {choices.length > 0 && (
        // A press that took the focus would close the list before the click.
        <ul
          ref={list}
          id={listId}
          class="panel"
          role="listbox"
          aria-label="Issues"
          onMouseDown={(event) => event.preventDefault()}
        >
          {choices.map(({ id, title, stage }, index) => (
            <li
              id={`${listId}-${index}`}
              class="row"
              role="option"
              aria-selected={index === active}
              onClick={() => onPick(id)}
            >
              <span class="id">{id}</span>
              <span class="clip grow">{title}</span>
              <span class="wide-only">
                <StageMark stage={stage} />
              </span>
            </li>
          ))}
        </ul>
      )}
    </div>
  );
}

/** A whole title that only one issue has stands for its id. Any other text is for the operation to read. */
export function idOfTyped(cards: readonly Card[], typed: string): string {
  const [only, other] = cards.filter((card) => hasTitle(card, typed));
  return only && !other && !cards.some(({ id }) => id === typed.trim()) ? only.id : typed.trim();
}

function choicesFor(cards: readonly Card[], text: string, except: string | undefined): Card[] {
  const found = matching(cards, text, ({ id, title }) => [id, title]).filter(({ id }) => id !== except);
  return [...new Set([...found.filter((card) => hasTitle(card, text)), ...found])].slice(0, MOST_CHOICES);
}

function hasTitle({ title }: Card, typed: string): boolean {
  return title !== '' && title.toLowerCase() === typed.trim().toLowerCase();
}
