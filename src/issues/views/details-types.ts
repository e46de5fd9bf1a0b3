import type { StoredConflict } from '../../../sync/records/types.js';
import type { Comment } from '../../model/comments.js';
import type { Blocker, ChecklistItem, Issue } from '../../model/issue-types.js';

export interface LinkedIssue {
  id: string;
  /** `null` if this ledger does not hold it. */
  found: Pick<Issue, 'title' | 'status'> | null;
}

export interface CodeCommit {
  commit: string;
  author: string;
  date: string;
  subject: string;
}

export interface DescribeOptions {
  asOf?: string;
  /** Also search the code's commits for the issue's id. */
  commits?: boolean;
}

export interface IssueDetails {
  issue: Issue;
  checklist: ChecklistItem[];
  links: Record<'parent' | 'children' | 'blocked_by' | 'blocks' | 'related' | 'discovered_from', LinkedIssue[]>;
  /** The open issues that hold it back, with those of its ancestors and those behind a gate. */
  waits_for: Blocker[];
  /** Of its children. */
  progress: { closed: number; total: number };
  comments: Comment[];
  /** Those that nobody has reviewed. */
  conflicts: StoredConflict[];
  commits: CodeCommit[];
  /** The fields that have a value, but no place of their own in a view. */
  other_fields: string[];
}
