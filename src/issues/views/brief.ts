import { isEmpty } from '../../../merge/equality.js';
import type { Issue } from '../../model/issue-types.js';

const ALWAYS = ['id', 'title', 'status', 'priority', 'issue_type', 'spec_context', 'updated_at'] as const;
const WHEN_SET = ['assignee', 'labels', 'parentId', 'step_type', 'defer_until', 'deferred', 'due_at'] as const;

/** Enough to choose an issue by, with no long texts or comments. */
export type BriefIssue = Pick<Issue, (typeof ALWAYS)[number] | (typeof WHEN_SET)[number]>;

export function briefOf(issue: Issue): BriefIssue {
  const fields = [...ALWAYS, ...WHEN_SET.filter((field) => !isEmpty(issue[field]))];
  return Object.fromEntries(fields.flatMap((field) => (field in issue ? [[field, issue[field]]] : []))) as BriefIssue;
}
