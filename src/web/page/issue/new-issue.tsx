import type { VNode } from 'preact';
import type { Card } from '../../../issues/views/board/types.js';
import { issueLink } from '../data/route.js';
import { write } from '../data/write.js';
import { DialogForm, useDialogForm } from './forms/dialog-form.js';
import type { Send } from './forms/form.js';
import { FORM_FIELDS, IssueFields, withParentId } from './forms/issue-form.js';

interface Props {
  cards: readonly Card[];
  spec: string;
  onClose: () => void;
}

const BLANK = { ...Object.fromEntries(FORM_FIELDS.map(({ name }) => [name, ''])), issue_type: 'task', priority: '2' };

export function NewIssue({ cards, spec, onClose }: Props): VNode {
  const form = useDialogForm({ kind: 'new' }, { values: { ...BLANK, spec_context: spec } });
  const send: Send = async (options) => {
    const values = withParentId(form.values, cards);
    const fields = FORM_FIELDS.flatMap(({ name, kind, input }) =>
      input && values[name] ? [[input, kind === 'words' ? [values[name]] : values[name]]] : [],
    );
    const input = {
      title: '',
      ...Object.fromEntries(fields),
      spec: values.spec_context?.trim() || undefined,
      inferSpec: true,
    };
    const issue = await write('issues.create', input, { ...options, done: ({ id }) => `Created ${id}.` });
    if (issue) location.assign(issueLink(issue.id));
    return issue;
  };
  return (
    <DialogForm title="New issue" verb="Save" form={form} send={send} onClose={onClose}>
      <IssueFields form={form} cards={cards} />
    </DialogForm>
  );
}
