import { randomBytes } from 'node:crypto';
import type { Draft } from '../../../sync/records/draft.js';
import { type Comment, commentsOf, type StoredComment, storedComments, withText } from '../../model/comments.js';
import type { Issue, IssueComment } from '../../model/issue-types.js';
import { ISSUES } from '../../model/layout.js';
import type { Project } from '../../project/project.js';
import { invalidField } from '../../text/errors.js';
import { findIssue, nameIssues } from '../query/find.js';
import { findComment } from '../query/find-comment.js';
import type { AddedComment, ChangedComment, CommentCopy } from './write-types.js';

export interface CommentChange {
  id: string;
  comment: string;
  /** Without it, the comment is deleted. */
  text?: string;
}

export async function addComment(project: Project, id: string, text: string): Promise<AddedComment> {
  const comment = newComment(project.store.identity.actor(), text);
  return project.write((draft) => {
    const found = findIssue(draft, id);
    const { issue } = found;
    draft.update(ISSUES, found, withComment(issue, comment));
    return { subject: `Comment on ${nameIssues([issue])}`, value: { ...comment, issue_id: issue.id } };
  });
}

export function newComment(author: string, text: string, now = new Date()): Comment {
  if (text.trim() === '')
    throw invalidField('text', 'The comment is empty.', 'Run `sl comment ID "TEXT"`. Nothing was written.');
  return { id: `c-${randomBytes(6).toString('hex')}`, author, created_at: now.toISOString(), text: text.trimEnd() };
}

export function withComment(issue: Issue, comment: Comment): Issue {
  return { ...issue, comments: [...storedComments(issue), comment] as IssueComment[] };
}

/** `beforeChange` runs in the same commit, and gives the copies of the comment that are out of the ledger's reach. */
export async function changeComment(
  project: Project,
  { id, comment: wanted, text }: CommentChange,
  beforeChange: (draft: Draft, issue: Issue, stored: StoredComment) => CommentCopy[],
): Promise<ChangedComment> {
  if (text?.trim() === '')
    throw invalidField(
      'text',
      'The new text is empty, so nothing was changed.',
      'To remove the comment, run `sl comment ID --delete COMMENT`.',
    );
  return project.write((draft) => {
    const found = findIssue(draft, id);
    const { issue } = found;
    const stored = findComment(issue, wanted);
    const subject = `${text === undefined ? 'Delete' : 'Edit'} a comment on ${nameIssues([issue])}`;
    if (text?.trimEnd() === stored.comment.text)
      return { subject, value: { ...stored.comment, issue_id: issue.id, still_shown_in: [] } };
    const copies = beforeChange(draft, issue, stored);
    const edited = text === undefined ? [] : [withText(stored.item, text.trimEnd(), draft.now)];
    // An empty list stays, since a line with no such field counts as one that SpecLedger's Go program rewrote.
    draft.update(ISSUES, found, { ...issue, comments: storedComments(issue).toSpliced(stored.index, 1, ...edited) });
    const [comment = stored.comment] = commentsOf({ comments: edited });
    return { subject, value: { ...comment, issue_id: issue.id, still_shown_in: copies } };
  });
}
