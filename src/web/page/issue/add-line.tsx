import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { CAN_WRITE } from '../data/client.js';
import { useBusy } from '../parts/controls.js';

interface Props {
  label: string;
  /** Gives `undefined` if it failed, and then the text stays. */
  add: (text: string) => Promise<unknown>;
  children?: ComponentChildren;
}

export function AddLine({ label, add, children }: Props): VNode | null {
  const [text, setText] = useState('');
  const [isBusy, run] = useBusy();
  const onSubmit = (event: Event): void => {
    event.preventDefault();
    run(async () => (await add(text.trim())) && setText((now) => (now === text ? '' : now)));
  };
  if (!CAN_WRITE) return null;
  return (
    <form class="row add-line" onSubmit={onSubmit}>
      {children}
      <input
        required
        aria-label={label}
        placeholder={label}
        value={text}
        onInput={(event) => setText(event.currentTarget.value)}
      />
      <button aria-disabled={isBusy}>Add</button>
    </form>
  );
}
