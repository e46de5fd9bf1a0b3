import type { VNode } from 'preact';
import type { ChecklistItem } from '../../../model/issue-types.js';
import { firstWords } from '../../../text/escape.js';
import { CAN_WRITE } from '../data/client.js';
import { write } from '../data/write.js';
import { useBusy } from '../parts/controls.js';
import { textOf } from '../parts/format.js';
import { type Send, useForm } from './forms/form.js';
import { AddLine, Reword, useRewording } from './forms/inline-form.js';

export function Checklist({ id, items }: { id: string; items: ChecklistItem[] }): VNode | null {
  if (items.length === 0 && !CAN_WRITE) return null;
  const names = itemNames(items);
  return (
    <section>
      <h2>
        Definition of done
        {items.length > 0 && (
          <span class="count">{`${items.filter(({ checked }) => checked).length}/${items.length}`}</span>
        )}
      </h2>
      <ul class="checklist">
        {items.map((item, index) => (
          <Item key={names[index]} id={id} name={names[index] ?? ''} number={index + 1} entry={item} />
        ))}
      </ul>
      {CAN_WRITE && <NewItem id={id} items={items} />}
    </section>
  );
}

/** By text where that names one item, since someone may have added another above it meanwhile. Else by number. */
export function itemNames(items: readonly ChecklistItem[]): string[] {
  return items.map(({ item }, index) =>
    typeof item === 'string' && items.filter((other) => other.item === item).length === 1 ? item : String(index + 1),
  );
}

function Item({ id, name, number, entry }: { id: string; name: string; number: number; entry: ChecklistItem }): VNode {
  const text = textOf(entry.item);
  const rewording = useRewording({ kind: 'item-edit', id, part: name }, text);
  const [isBusy, run] = useBusy();
  const toggle = async (box: HTMLInputElement): Promise<void> => {
    const { checked } = box;
    const done = (): string => `${checked ? 'Ticked' : 'Unticked'} ${quoted(text)}.`;
    if (!(await write('issues.update', { id, [checked ? 'checkDod' : 'uncheckDod']: [name] }, { done })))
      box.checked = !checked;
  };
  const remove = (): void =>
    run(() =>
      write('issues.update', { id, removeDod: [name] }, { done: () => `Removed ${quoted(text)} from the checklist.` }),
    );
  const { text: typed = '' } = rewording.form.values;
  const reword: Send = (options) =>
    write(
      'issues.update',
      { id, editDod: [{ item: name, text: typed }] },
      { ...options, done: () => `Changed ${quoted(text)} to ${quoted(typed)}.` },
    );
  if (CAN_WRITE && rewording.isOpen)
    return (
      <li>
        <Reword of={rewording} send={reword}>
          <input required autocomplete="off" aria-label="The item’s text" {...rewording.form.bind('text')} />
        </Reword>
      </li>
    );
  return (
    <li class="row">
      <label class="check grow">
        <input
          type="checkbox"
          checked={entry.checked}
          disabled={!CAN_WRITE}
          onChange={(event) => void toggle(event.currentTarget)}
        />
        <span>{text}</span>
      </label>
      {CAN_WRITE && (
        <>
          <button class="quiet small" aria-label={`Edit item ${number}`} {...rewording.opener}>
            Edit
          </button>
          <button
            class="quiet small"
            aria-label={`Remove item ${number}`}
            title="Remove"
            aria-disabled={isBusy}
            onClick={remove}
          >
            ×
          </button>
        </>
      )}
    </li>
  );
}

function NewItem({ id, items }: { id: string; items: ChecklistItem[] }): VNode {
  const form = useForm({ kind: 'item', id }, { values: { text: '' } });
  const { text = '' } = form.values;
  const isListed = items.some(({ item }) => item === text.trim());
  const done = (): string =>
    isListed ? `The checklist has ${quoted(text)} already.` : `Added ${quoted(text)} to the checklist.`;
  const send: Send = (options) => write('issues.update', { id, addDod: [text] }, { ...options, done });
  const label = 'Another thing to check';
  return (
    <AddLine form={form} send={send}>
      <input
        required
        autocomplete="off"
        aria-label={label}
        placeholder={label}
        {...form.bind('text')}
        readOnly={false}
      />
    </AddLine>
  );
}

function quoted(text: string): string {
  return `“${firstWords(text, 60)}”`;
}
