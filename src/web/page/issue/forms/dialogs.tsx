// The actions on an issue that need a few words first.
import type { FunctionComponent, VNode } from 'preact';
import type { FinishedIssues } from '../../../../issues/write/claim-types.js';
import { write } from '../../data/write.js';
import { describeClosing } from '../../parts/closing.js';
import { describeHold } from '../../parts/holds.js';
import { DialogForm, Field, useDialogForm } from './dialog-form.js';
import { type DialogProps, EditIssue } from './edit-issue.js';
import type { Send } from './form.js';
import { assigneesOf, Suggesting } from './suggestions.js';

export type DialogKind = 'edit' | 'ask' | 'close' | 'defer';

export const DIALOGS: Record<DialogKind, FunctionComponent<DialogProps>> = {
  edit: EditIssue,
  ask: Ask,
  close: Close,
  defer: Defer,
};

function Ask({ id, cards, onClose }: DialogProps): VNode {
  const form = useDialogForm({ kind: 'ask', id }, { values: { text: '', to: '' } });
  const { text = '', to = '' } = form.values;
  const send: Send = (options) =>
    write(
      'team.ask',
      { id, text, to: to.trim() || undefined },
      { ...options, onMain: true, done: (asked) => `Asked ${asked.to ?? 'anyone'} about ${id}.` },
    );
  return (
    <DialogForm title={`Ask about ${id}`} verb="Ask" form={form} send={send} onClose={onClose}>
      <p class="muted">The question goes out at once. The issue is not ready until it is answered.</p>
      <Field
        form={form}
        name="text"
        label="Your question"
        control={(bound) => <textarea required rows={4} placeholder="Markdown" {...bound} />}
      />
      <Field
        form={form}
        name="to"
        label="For whom"
        control={(bound) => <Suggesting options={assigneesOf(cards)} placeholder="Anyone" {...bound} />}
      />
    </DialogForm>
  );
}

function Close({ id, cards, onClose }: DialogProps): VNode {
  const card = cards.find((other) => other.id === id);
  const note = card?.hold === undefined ? undefined : describeHold(card);
  const form = useDialogForm({ kind: 'close', id }, { values: { reason: '' } });
  const done = (result: FinishedIssues): string => describeClosing(id, result);
  const send: Send = (options) =>
    write('board.close', { id, hold: card?.hold, reason: form.values.reason?.trim() }, { ...options, done });
  return (
    <DialogForm title={`Close ${id}`} verb="Close the issue" note={note} form={form} send={send} onClose={onClose}>
      <Field form={form} name="reason" label="Reason" control={(bound) => <textarea rows={3} {...bound} />} />
    </DialogForm>
  );
}

function Defer({ id, onClose }: DialogProps): VNode {
  const form = useDialogForm({ kind: 'defer', id }, { values: { until: '' } });
  const send: Send = (options) =>
    write(
      'issues.defer',
      { ids: [id], until: form.values.until?.trim() || undefined },
      { ...options, done: () => `Deferred ${id}.` },
    );
  return (
    <DialogForm title={`Defer ${id}`} verb="Defer the issue" form={form} send={send} onClose={onClose}>
      <p class="muted">It stays out of the ready work until then. With no date, until someone undefers it.</p>
      <Field
        form={form}
        name="until"
        label="Until"
        control={(bound) => <input autocomplete="off" placeholder="2027-03-01, tomorrow, 2w" {...bound} />}
      />
    </DialogForm>
  );
}
