import type { ErrorCode } from '../../merge/error.js';
import type { Rename, Strategy } from '../../merge/types.js';
import type { RecordDiff, RecordSummary, StoredConflict, UnseenValues } from '../records/types.js';

export interface SyncOptions {
  /** A name or a URL. Syncs with that remote alone. */
  remote?: string;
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
  /** Goes past `SECRET_FOUND` for the texts that are there now. */
  allowSecrets?: boolean;
  /** Adds `changed_by` to the report, for two more git processes when something came in. */
  withAuthors?: boolean;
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
  /** Your values that a rewrite replaced, perhaps unseen. It is in each report until `recover` decides. */
  unseen?: UnseenValues[];
  /** The remote has deleted this data branch, and this clone has added nothing to it. So it was not pushed. */
  stays_deleted?: true;
  /** Only with `withAuthors`: what each person did to the records that came in. */
  changed_by?: AuthoredChange[];
  /** Only with `federation.remote`: how it went with each of those. What they brought is in `incoming`. */
  federated?: {
    remote: string;
    synced: boolean;
    pushed: boolean;
    pulled: boolean;
    error: { code: string; message: string } | null;
  }[];
}

export interface AuthoredChange extends RecordDiff {
  author: string;
}

/** A push that the remote turned down. */
export interface Refusal {
  at: string;
  remote: string;
  branch: string;
  /** The server's words. */
  message: string;
}

/** The error that a sync ended with. */
export interface SyncStop {
  at: string;
  code: ErrorCode;
  message: string;
  hint: string;
}

export interface SyncStatus {
  branch: string;
  /** The data branch that the checkout is on: `main` at first. */
  data_branch: string;
  remote: string | null;
  /** `null` when the remote was not asked. */
  reachable: boolean | null;
  remote_branch_exists: boolean;
  local_ahead: number;
  remote_ahead: number;
  diverged: boolean;
  significant: boolean;
  rewritten: boolean;
  /** Your values that a rewrite replaced, perhaps unseen. */
  unseen: UnseenValues[];
  conflicts: number;
  waiting_conflicts: number;
  /** The remote's commit that this clone last synced with. */
  stored_sha: string | null;
  remote_sha: string | null;
  /** `null` once a sync has succeeded. */
  last_refusal: Refusal | null;
  /** When a sync last succeeded, even with nothing to do. */
  synced_at: string | null;
  /** Why the last sync failed, in any process. It is `null` once one has got past that. */
  stop: SyncStop | null;
  /** The same for each of `federation.remote`. */
  federated_stops: (SyncStop & { remote: string })[];
}
