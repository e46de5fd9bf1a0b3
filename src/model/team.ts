// Reads claims, questions and reviews off an issue. A file may hold anything in these fields, so each is checked.
import { isObject, textOf } from '../../merge/codec/json.js';
import { type Comment, commentsOf } from './comments.js';
import type { Issue } from './issue-types.js';
import { nameKey } from '../text/name-key.js';
import type { Claim, Submission } from './team-types.js';

/** Older programs release and reassign an issue without clearing its claim, so it counts only while they agree. */
export function claimOf({ status, assignee, active_claim: claim }: Issue): Claim | undefined {
  if (status !== 'in_progress' || !isObject(claim) || !isObject(claim.checkout)) return undefined;
  return isSameName(textOf(claim.by), textOf(assignee)) ? claim : undefined;
}

/** While the issue is in review. */
export function submissionOf({ status, submission }: Issue): Submission | undefined {
  return status === 'in_progress' && isObject(submission) && typeof submission.commit === 'string'
    ? submission
    : undefined;
}

/** Oldest first. */
export function openQuestions(issue: Issue): Comment[] {
  const { status, comments } = issue;
  if (status === 'closed' || !Array.isArray(comments) || !comments.some((item) => isObject(item) && item.question))
    return [];
  const all = commentsOf(issue);
  return all.filter(({ id, question }) => question && !all.some(({ answers }) => answers === id));
}

export function isSameName(first: string, second: string): boolean {
  return nameKey(first) === nameKey(second);
}
