import type { Conflict, Json, Rename, Strategy } from '../../merge/types.js';

/** Something that a person should know, though the command went on. */
export interface Notice {
  level: 'info' | 'warning';
  message: string;
  hint?: string;
}

export type ChangeKind = 'added' | 'modified' | 'deleted';

export interface RecordSummary {
  table: string;
  id: string;
  title: string;
  change: ChangeKind;
}

export interface RecordDiff extends RecordSummary {
  fields: Record<string, { from: Json; to: Json }>;
}

export type StoredConflict = Conflict & { id: string; created_at: string; resolved_at?: string; resolved_by?: string };

export type Resolution = 'ours' | 'theirs' | 'keep' | { value: Json };

export interface SyncOptions {
  /** Default: true, unless the `no-push` setting is on. */
  push?: boolean;
  dryRun?: boolean;
  /** The message of the commit that takes in edited exports. */
  message?: string;
  /** Also settles the conflicts that are waiting. */
  strategy?: Strategy;
  /** Replaces the unpublished commits with one that holds their net change. */
  squash?: boolean;
  massDeletion?: 'allow' | 'keep-records';
  onProgress?: (step: string) => void;
  signal?: AbortSignal;
}

export interface SyncReport {
  /** `synced` only when the remote has our commit. */
  state: 'synced' | 'not-pushed' | 'no-remote' | 'dry-run';
  branch: string;
  remote: string | null;
  commit: string | null;
  pushed: boolean;
  pulled: boolean;
  merged: boolean;
  rewritten: boolean;
  significant: boolean;
  /** What was pushed, or what a push would send. */
  outgoing: RecordSummary[];
  incoming: RecordSummary[];
  /** Records that both sides changed. */
  combined: RecordSummary[];
  /** Those that this sync raised, and a teammate's that concern this clone and are new to it. */
  conflicts: StoredConflict[];
  renamed: Rename[];
  /** Records that `keep-records` brought back from a mass deletion. */
  restored: RecordSummary[];
}

/** A push that the remote turned down. */
export interface Refusal {
  at: string;
  remote: string;
  branch: string;
  /** The server's words. */
  message: string;
}

export interface SyncStatus {
  branch: string;
  remote: string | null;
  /** `null` when the remote was not asked. */
  reachable: boolean | null;
  remote_branch_exists: boolean;
  local_ahead: number;
  remote_ahead: number;
  diverged: boolean;
  significant: boolean;
  rewritten: boolean;
  conflicts: number;
  waiting_conflicts: number;
  /** The remote's commit that this clone last synced with. */
  stored_sha: string | null;
  remote_sha: string | null;
  /** `null` once a sync has succeeded. */
  last_refusal: Refusal | null;
}

export const RECOVERY_MODES = ['merge', 'accept-rewrite', 'reset-to-remote', 'force-push'] as const;
export type RecoveryMode = (typeof RECOVERY_MODES)[number];

export interface RecoveryPlan {
  state: 'in-sync' | 'ahead' | 'behind' | 'diverged' | 'rewritten' | 'deleted';
  branch: string;
  remote: string;
  /** Records that we had synced, and that the remote now lacks or holds in an older version. */
  lost_on_remote: RecordSummary[];
  unpublished: RecordSummary[];
  /** For each way out, how its result differs from keeping everything. */
  ways_out: { mode: RecoveryMode; drops: RecordSummary[] }[];
}

export interface RecoveryResult {
  mode: RecoveryMode | 'undo';
  /** The prefix of the refs that hold the state before. */
  backup: string;
  dropped: RecordSummary[];
  sync: SyncReport | null;
}

export interface CommitInfo {
  commit: string;
  author: string;
  date: string;
}

export interface LogEntry extends CommitInfo {
  message: string;
  changes: RecordDiff[];
}

export interface LogOptions {
  id?: string;
  since?: string;
  author?: string;
  limit?: number;
}

export type Blame = Record<string, CommitInfo & { value: Json }>;

export type Tag = { name: string; commit: string; author: string; date: string };

export interface RevertResult {
  reverted: string;
  changes: RecordSummary[];
  /** Values that were edited again later, and so were not reverted. */
  conflicts: StoredConflict[];
}

export interface RepairedFile {
  file: string;
  backup: string;
  recovered: number;
  /** Records that the damaged file no longer held. */
  kept_from_ledger: string[];
  conflicts: number;
  skipped: { line: number; reason: string }[];
}
