import type { Json } from '../../merge/types.js';
import type { RecordDiff, RecordSummary, StoredConflict } from '../records/types.js';

export interface CommitInfo {
  commit: string;
  author: string;
  date: string;
}

export interface LogEntry extends CommitInfo {
  message: string;
  changes: RecordDiff[];
  /** In one record's log: the fields in which this edit lost a conflict in a merge. */
  lost?: string[];
}

export interface LogOptions {
  id?: string;
  since?: string;
  /** Any of these. */
  author?: string | string[];
  /** 0 is no limit. */
  limit?: number;
}

export type Blame = Record<string, CommitInfo & { value: Json }>;

export type Tag = { name: string; commit: string; author: string; date: string };

export interface TakenBack {
  changes: RecordSummary[];
  /** Values that were edited again later, and so were not reverted. */
  conflicts: StoredConflict[];
}

export interface RevertResult extends TakenBack {
  /** Of a range, its last commit. */
  reverted: string;
  /** All that were undone, newest first. */
  commits: string[];
}

export interface UndoResult extends TakenBack {
  /** The commit of the write. */
  reverted: string;
  /** What the write was, as its commit says it. */
  subject: string;
  date: string;
  /** Later edits had replaced all of it, so no value went back. */
  superseded: boolean;
}
