import type { Comment } from '../model/comments.js';
import type { Issue, IssueUpdate, NewIssue } from '../model/issue-types.js';

export interface IssueToCreate extends NewIssue {
  blockedBy?: string[];
  discoveredFrom?: string[];
  /** With no `spec`, take the parent's, the branch's or the setting `default-spec`. Else only the branch's serves. */
  inferSpec?: boolean;
}

export interface IssueChanges extends IssueUpdate {
  /** Each of these three replaces its whole list. */
  labels?: string[];
  blockedBy?: string[];
  blocks?: string[];
  /** Items to add to the definition of done. */
  addDod?: string[];
  /** Setting `in_progress` on an issue that has no assignee assigns it to the writer. */
  assignOnStart?: boolean;
}

export interface CloseOptions {
  reason?: string;
  /** Although the definition of done is not met. */
  force?: boolean;
}

export type AddedComment = Comment & { issue_id: string };

export interface FinishedIssues {
  closed: Issue[];
  /** What can be started now, and could not before. */
  ready: Issue[];
}
