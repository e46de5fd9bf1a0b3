// Forms that stand in the screen.
import type { ComponentChildren, RefObject, VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { DraftName } from './draft-names.js';
import { focusForm, Form, type FormState, type Send, useForm } from './form.js';
import { Outcome } from './outcome.js';

export function AddLine({ form, send, children }: { form: FormState; send: Send; children: ComponentChildren }): VNode {
  return (
    <Form form={form} send={send}>
      <div class="row add-line">
        {children}
        <button aria-disabled={form.isBusy}>Add</button>
      </div>
      <Outcome form={form} />
    </Form>
  );
}

interface Rewording {
  form: FormState;
  isOpen: boolean;
  /** For the button that opens it, which gets the focus back. */
  opener: { ref: RefObject<HTMLButtonElement | null>; onClick: () => void };
  close: () => void;
}

/** An edit of a text in its place. It is open for as long as it has a draft. */
export function useRewording(name: DraftName, text: string): Rewording {
  const form = useForm(name, { values: { text } });
  const [state, setState] = useState<'opened' | 'closed'>();
  const ref = useRef<HTMLButtonElement>(null);
  useLayoutEffect(() => {
    if (state === 'opened') focusForm(form.key);
    if (state === 'closed') ref.current?.focus();
  }, [state]);
  return {
    form,
    isOpen: state === 'opened' || form.isDirty,
    opener: { ref, onClick: () => setState('opened') },
    close: () => setState('closed'),
  };
}

export function Reword({
  of: { form, close },
  send,
  children,
}: {
  of: Rewording;
  send: Send;
  children: ComponentChildren;
}): VNode {
  const discard = async (): Promise<void> => {
    if (await form.discard()) close();
  };
  return (
    <div class="reword" onKeyDown={({ key }) => key === 'Escape' && !form.isDirty && close()}>
      <Form form={form} send={send} onSaved={close}>
        {children}
        <div class="actions">
          <button type="button" onClick={() => void discard()}>
            {form.isDirty ? 'Discard' : 'Cancel'}
          </button>
          <button class="primary" aria-disabled={form.isBusy}>
            Save
          </button>
        </div>
        <Outcome form={form} />
      </Form>
    </div>
  );
}
