import type { VNode } from 'preact';
import type { Card } from '../../../issues/views/board/types.js';
import type { Problem } from '../../protocol.js';
import { issueLink } from '../data/route.js';
import { write } from '../data/write.js';
import { specsOf } from '../parts/controls.js';
import { FORM_FIELDS, IssueForm, type Values } from './form.js';

export function NewIssue({
  cards,
  spec,
  onClose,
}: {
  cards: readonly Card[];
  spec: string;
  onClose: () => void;
}): VNode {
  const initial = { issue_type: 'task', priority: '2', spec_context: spec };
  async function save(changed: Values, onProblem: (problem: Problem) => void): Promise<void> {
    const values: Values = { ...initial, ...changed };
    const fields = FORM_FIELDS.flatMap(({ name, kind, input }) =>
      values[name] ? [[input, kind === 'words' ? [values[name]] : values[name]]] : [],
    );
    const input = { title: '', ...Object.fromEntries(fields), spec: values.spec_context || undefined, inferSpec: true };
    const issue = await write('issues.create', input, { onProblem, done: ({ id }) => `Created ${id}.` });
    if (!issue) return;
    onClose();
    location.assign(issueLink(issue.id));
  }
  return <IssueForm title="New issue" initial={initial} specs={specsOf(cards)} save={save} onClose={onClose} />;
}
