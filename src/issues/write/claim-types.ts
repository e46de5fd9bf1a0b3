import type { Issue } from '../../model/issue-types.js';

export interface CloseOptions {
  reason?: string;
  /** Although the definition of done is not met, or your lease has ended. */
  force?: boolean;
  /** The issue that stays in its place. */
  duplicateOf?: string;
}

export interface FinishedIssues {
  closed: Issue[];
  /** What can be started now, and could not before. */
  ready: Issue[];
}

export interface ClaimOptions {
  /** A lease, such as `30m`. Default: the setting `claim.lease`, else none. */
  for?: string;
  /** Starts the lease of a claim that you hold afresh. */
  renew?: boolean;
}

export interface ReleaseOptions {
  /** Where the work stands, for whoever takes it next. */
  comment?: string;
  /** Although your lease has ended, and another has taken it over. */
  force?: boolean;
}
