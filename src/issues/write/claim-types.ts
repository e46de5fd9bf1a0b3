import type { Issue } from '../../model/issue-types.js';

export interface CloseOptions {
  reason?: string;
  /** Although the definition of done is not met. */
  force?: boolean;
}

export interface FinishedIssues {
  closed: Issue[];
  /** What can be started now, and could not before. */
  ready: Issue[];
}
