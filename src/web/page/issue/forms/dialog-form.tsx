import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { shownBoard } from '../../data/board.js';
import { useDraft, useDraftEnd } from '../../data/drafts.js';
import { Dialog } from '../../parts/dialog.js';
import { Banner } from '../../parts/states.js';
import { type DraftName, keyOfDraft } from './draft-names.js';
import { type Binding, Form, type FormDraft, type FormState, type Send, type Start, useForm } from './form.js';
import { Outcome } from './outcome.js';

interface Props {
  title: string;
  verb: string;
  form: FormState;
  send: Send;
  note?: string | undefined;
  onClose: () => void;
  children: ComponentChildren;
}

/** A dialog begins when it opens, even if the issue changes or the checkout switches before the first key. */
export function useDialogForm(name: DraftName, start: Start): FormState {
  const draft = useDraft<FormDraft>(keyOfDraft(name));
  const [opened] = useState(draft.value?.start ?? { ...start, branch: shownBoard()?.data_branch });
  return useForm(name, opened);
}

/** Closing it keeps the draft. */
export function DialogForm({ title, verb, form, send, note, onClose, children }: Props): VNode {
  // It would fall back to what it began with, and saving that would clash with the user's own edit.
  useDraftEnd(form.key, onClose);
  const discard = async (): Promise<void> => {
    if (await form.discard()) onClose();
  };
  return (
    <Dialog title={title} onClose={onClose}>
      <Form form={form} send={send} onSaved={onClose}>
        {children}
        <div class="form-foot">
          {note && <Banner tone="warning" message={note} />}
          {!form.atFault && <Outcome form={form} />}
          <div class="actions">
            {form.isDirty && (
              <button type="button" class="quiet aside" onClick={() => void discard()}>
                Discard draft
              </button>
            )}
            <button type="button" onClick={onClose}>
              {form.isDirty ? 'Keep for later' : 'Cancel'}
            </button>
            <button class="primary" aria-disabled={form.isBusy}>
              {verb}
            </button>
          </div>
        </div>
      </Form>
    </Dialog>
  );
}

export type FieldBinding = Binding & { id: string; 'aria-describedby': string | undefined };

interface FieldProps {
  form: FormState;
  name: string;
  label: string;
  control: (binding: FieldBinding) => VNode;
}

export function Field({ form, name, label, control }: FieldProps): VNode {
  const id = `field-${name}`;
  const problem = form.atFault === name ? form.problem : undefined;
  return (
    <>
      <div class="field">
        <label for={id}>{label}</label>
        {control({ ...form.bind(name), id, 'aria-describedby': problem && `${id}-problem` })}
      </div>
      {problem && (
        <div id={`${id}-problem`} class="field-problem">
          <Banner tone="error" {...problem} />
        </div>
      )}
    </>
  );
}
