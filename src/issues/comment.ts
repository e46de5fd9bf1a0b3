import { randomBytes } from 'node:crypto';
import { type Comment, storedComments } from '../model/comments.js';
import { ISSUES } from '../model/layout.js';
import type { Project } from '../project/project.js';
import { invalidField } from '../text/invalid-field.js';
import { findIssue, nameIssues } from './find.js';
import type { AddedComment } from './write-types.js';

export async function addComment(project: Project, id: string, text: string): Promise<AddedComment> {
  if (text.trim() === '')
    throw invalidField('text', 'The comment is empty.', 'Run `sl comment ID "TEXT"`. Nothing was written.');
  return project.write((draft) => {
    const found = findIssue(draft, id);
    const { issue } = found;
    const comment: Comment = {
      id: `c-${randomBytes(6).toString('hex')}`,
      author: project.store.identity.actor(),
      created_at: draft.now.toISOString(),
      text: text.trimEnd(),
    };
    draft.update(ISSUES, found, { ...issue, comments: [...storedComments(issue), comment] });
    return { subject: `Comment on ${nameIssues([issue])}`, value: { ...comment, issue_id: issue.id } };
  });
}
