import type { VNode } from 'preact';
import type { IssueDetails } from '../../../issues/views/types.js';
import { CAN_WRITE } from '../data/client.js';
import { write } from '../data/write.js';
import { textOf } from '../parts/format.js';
import { AddLine } from './add-line.js';

export function Checklist({ id, items }: { id: string; items: IssueDetails['checklist'] }): VNode | null {
  if (items.length === 0 && !CAN_WRITE) return null;
  // By text, since someone may have added an item above it meanwhile.
  const toggle = async (box: HTMLInputElement, item: string): Promise<void> => {
    const { checked } = box;
    if (!(await write('issues.update', { id, [checked ? 'checkDod' : 'uncheckDod']: [item] }))) box.checked = !checked;
  };
  return (
    <section>
      <h2>
        Definition of done
        {items.length > 0 && (
          <span class="count">{`${items.filter(({ checked }) => checked).length}/${items.length}`}</span>
        )}
      </h2>
      {items.map(({ item, checked }) => (
        <label class="check">
          <input
            type="checkbox"
            checked={checked}
            disabled={!CAN_WRITE}
            onChange={(event) => void toggle(event.currentTarget, textOf(item))}
          />
          <span>{textOf(item)}</span>
        </label>
      ))}
      <AddLine label="Another thing to check" add={(text) => write('issues.update', { id, addDod: [text] })} />
    </section>
  );
}
