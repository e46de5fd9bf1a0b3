import type { Rename, Strategy } from '../../../merge/types.js';
import type { RecordSummary, StoredConflict } from '../../../sync/records/types.js';

export interface DataBranch {
  name: string;
  /** The git branch that holds it. */
  branch: string;
  /** This checkout is on it. */
  current: boolean;
  /** This clone has it. */
  local: boolean;
  /** The remote has it. */
  published: boolean;
  /** Its tip in this clone, or else on the remote. */
  commit: string | null;
}

export interface BranchSwitch {
  name: string;
  previous: string;
}

export interface BranchMergeOptions {
  strategy?: Strategy;
  massDeletion?: 'allow' | 'keep-records';
}

export interface BranchMerge {
  name: string;
  into: string;
  /** The merge commit, or `null` if there was nothing to merge. */
  commit: string | null;
  incoming: RecordSummary[];
  /** Records that both branches changed. */
  combined: RecordSummary[];
  conflicts: StoredConflict[];
  renamed: Rename[];
  /** Records that `keep-records` saved from a mass deletion. */
  restored: RecordSummary[];
}

export interface BranchDeleteOptions {
  /** Although it has work that is not merged. */
  force?: boolean;
  /** On the remote too. */
  published?: boolean;
}

export interface BranchDeletion {
  name: string;
  /** Its last commit, from which `create` brings it back. */
  commit: string;
  /** The ref that keeps that commit. */
  backup: string;
  /** What became of the remote's copy. */
  published: 'deleted' | 'kept' | 'none';
}
