import type { JsonObject } from '../../../merge/types.js';
import type { StoredConflict } from '../../../sync/records/types.js';
import type { Issue } from '../../model/issue-types.js';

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
