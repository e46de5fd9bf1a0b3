import type { Comment } from '../model/comments.js';
import type { Issue, IssueUpdate, NewIssue } from '../model/issue-types.js';

export interface IssueToCreate extends NewIssue {
  blockedBy?: string[];
  discoveredFrom?: string[];
  /** With no `spec`, take the parent's, the branch's or the setting `default-spec`. Else only the branch's serves. */
  inferSpec?: boolean;
}

export interface IssueChanges extends IssueUpdate {
  /** Items to add to the definition of done. */
  addDod?: string[];
}

export type AddedComment = Comment & { issue_id: string };

export interface FinishedIssues {
  closed: Issue[];
  /** What can be started now, and could not before. */
  ready: Issue[];
}
