import type { JsonObject } from '../../../merge/types.js';
import type { RecordDiff, StoredConflict } from '../../../sync/records/types.js';
import type { BridgeName } from '../../config/bridges.js';
import type { Comment } from '../../model/comments.js';
import type { Issue, IssueUpdate, NewIssue } from '../../model/issue-types.js';

export interface IssueToCreate extends NewIssue {
  blockedBy?: string[];
  discoveredFrom?: string[];
  /** With no `spec`, take the parent's, the branch's or the setting `default-spec`. Else the branch's or the parent's. */
  inferSpec?: boolean;
}

export interface IssueChanges extends IssueUpdate {
  /** Each of these two replaces its whole list. */
  blockedBy?: string[];
  blocks?: string[];
  /** Items to add to the definition of done. */
  addDod?: string[];
  /** Items, by text or by number from 1, with their new texts. Each keeps its tick and its place. */
  editDod?: { item: string; text: string }[];
  removeDod?: string[];
  /** Setting `in_progress` on an issue that has no assignee assigns it to the writer. */
  assignOnStart?: boolean;
}

export interface UpdatePreview {
  dry_run: true;
  /** Only the issues that would change, with those at the other end of a changed link. */
  changes: RecordDiff[];
}

export type AddedComment = Comment & { issue_id: string };

/** The twin that holds a comment in a bridged service. */
export type CommentCopy = { bridge: BridgeName; ref: string; url: string };

/** A comment after an edit, or as it was before it was deleted. The history keeps the old text. */
export type ChangedComment = AddedComment & { still_shown_in: CommentCopy[] };

/** Both use the names of the stored fields, such as `issue_type`. */
export interface IssueEdit {
  /** The issue as the caller saw it. A field that is missing here was empty. */
  seen: JsonObject;
  /** The values that the caller wants. An empty one clears its field, and a missing one leaves it alone. */
  values: JsonObject;
}

export interface SavedIssue {
  issue: Issue;
  conflicts: StoredConflict[];
}
