import type { StoredConflict } from '../../../sync/records/types.js';
import type { Skipped } from '../types.js';

/** The ids of entries. */
export interface MirrorChanges {
  created: string[];
  updated: string[];
}

export interface MirrorReport {
  /** The `project_id` of the rows. */
  project: string;
  host: string;
  dry_run: boolean;
  pulled: MirrorChanges;
  pushed: MirrorChanges;
  conflicts: StoredConflict[];
  /** Rows and entries that were left as they are. */
  skipped: Skipped[];
}

export interface MemoryPull {
  /** Whether the ledger's remote was reached. */
  fetched: boolean;
  entries: number;
  files: string[];
  /** Only if the Supabase table was read. */
  mirror?: MirrorReport;
}
