import type { VNode } from 'preact';
import type { Card } from '../../../issues/views/board/types.js';
import type { Problem } from '../../protocol.js';
import { issueLink } from '../data/route.js';
import { write } from '../data/write.js';
import { specsOf } from '../parts/controls.js';
import { IssueForm, splitLabels, type Values } from './form.js';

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
    const values: Values = Object.fromEntries(Object.entries({ ...initial, ...changed }).filter(([, value]) => value));
    const { title = '', issue_type, spec_context, parentId, acceptance_criteria, labels, ...others } = values;
    const renamed = { type: issue_type, spec: spec_context, parent: parentId, acceptanceCriteria: acceptance_criteria };
    const input = { ...others, ...renamed, title, labels: splitLabels(labels), inferSpec: true };
    const issue = await write('issues.create', input, onProblem);
    if (!issue) return;
    onClose();
    location.assign(issueLink(issue.id));
  }
  return <IssueForm title="New issue" initial={initial} specs={specsOf(cards)} save={save} onClose={onClose} />;
}
