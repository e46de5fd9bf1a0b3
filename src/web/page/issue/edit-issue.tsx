import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { formText } from '../../../issues/views/field-text.js';
import type { Issue } from '../../../model/issue-types.js';
import type { Problem } from '../../protocol.js';
import { tell } from '../data/toasts.js';
import { write } from '../data/write.js';
import { counted } from '../parts/format.js';
import { FORM_FIELDS, IssueForm, type Values } from './form.js';

const STALE = 'This issue has changed since you opened the form. Saving keeps both edits.';

export function EditIssue({ issue, onClose }: { issue: Issue; onClose: () => void }): VNode {
  // The issue goes on changing, but the merge needs what the form started from.
  const [seen] = useState(issue);
  const initial = Object.fromEntries(FORM_FIELDS.map((field) => [field.name, formText(seen, field)]));

  async function save(values: Values, onProblem: (problem: Problem) => void): Promise<void> {
    const saved = await write('issues.save', { id: seen.id, seen, values }, { onProblem });
    if (!saved) return;
    onClose();
    if (saved.conflicts.length === 0) {
      tell({ tone: 'info', message: `Saved ${seen.id}.` });
      return;
    }
    const message = `Saved, with ${counted(saved.conflicts.length, 'conflict')}: someone changed the same text or value.`;
    tell({ tone: 'warning', message, hint: 'Both versions are kept. Choose between them under Conflicts.' });
  }
  const note = JSON.stringify(seen) === JSON.stringify(issue) ? undefined : STALE;
  return <IssueForm title={`Edit ${seen.id}`} initial={initial} note={note} save={save} onClose={onClose} />;
}
