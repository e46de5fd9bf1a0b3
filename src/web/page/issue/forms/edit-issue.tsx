import type { VNode } from 'preact';
import type { Card } from '../../../../issues/views/board/types.js';
import { formText } from '../../../../issues/views/field-text.js';
import type { SavedIssue } from '../../../../issues/write/write-types.js';
import type { Issue } from '../../../../model/issue-types.js';
import type { Toast } from '../../data/toasts.js';
import { write } from '../../data/write.js';
import { counted } from '../../parts/format.js';
import { DialogForm, useDialogForm } from './dialog-form.js';
import type { Send, Start } from './form.js';
import { FORM_FIELDS, IssueFields, withParentId } from './issue-form.js';

export interface DialogProps {
  id: string;
  /** It may be deleted, or missing on the data branch that is shown, while its draft is still there. */
  issue: Issue | undefined;
  cards: readonly Card[];
  onClose: () => void;
}

export function EditIssue({ id, issue, cards, onClose }: DialogProps): VNode {
  const present = issue && startOf(issue);
  const form = useDialogForm({ kind: 'edit', id }, present ?? { values: {} });
  const { seen = {}, values } = form.start;
  const send: Send = (options) =>
    write('issues.save', { id, seen, values: withParentId(form.changes, cards) }, { ...options, done: describeSaved });
  const changed = FORM_FIELDS.filter(({ name }) => present?.values[name] !== values[name]);
  const names = changed.map(({ label }) => label.toLowerCase()).join(', ');
  const stale = names && `This issue has changed since you opened the form: ${names}. Saving keeps both edits.`;
  const note = issue ? stale : `${id} is not here any more. Your text is kept as a draft.`;
  return (
    <DialogForm
      title={`Edit ${id}`}
      verb="Save"
      form={form}
      send={send}
      note={form.isBusy ? undefined : note}
      onClose={onClose}
    >
      <IssueFields form={form} cards={cards} id={id} />
    </DialogForm>
  );
}

function startOf(issue: Issue): Start {
  return {
    values: Object.fromEntries(FORM_FIELDS.map((field) => [field.name, formText(issue, field)])),
    seen: Object.fromEntries(FORM_FIELDS.map(({ name }) => [name, issue[name]])),
  };
}

function describeSaved({ issue, conflicts }: SavedIssue): string | Toast {
  if (conflicts.length === 0) return `Saved ${issue.id}.`;
  const message = `Saved ${issue.id}, with ${counted(conflicts.length, 'conflict')}: someone changed the same text or value.`;
  return { tone: 'warning', message, hint: 'Both versions are kept. Choose between them under Conflicts.' };
}
