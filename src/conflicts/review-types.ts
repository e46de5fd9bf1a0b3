import type { Json, JsonObject, Rename, Side } from '../../merge/types.js';
import type { RecordDiff, StoredConflict } from '../../sync/records/types.js';

/** What the place of a conflict holds: a field's value, or a whole record. */
export interface Version {
  value: Json;
  /** The fields that move together with it. */
  companions: JsonObject;
}

/** What choosing one side would store. For a side that is refused, what its author wrote. */
export interface Outcome extends Version {
  /** Choosing it changes no record. */
  stands: boolean;
  /** Choosing it needs `force`. */
  replacesEdit: boolean;
  refusal?: Refusal;
}

export interface Refusal {
  cause: 'cycle' | 'deleted-link' | 'deleted' | 'other';
  message: string;
  /** The records on the cycle, or the deleted ones. */
  ids: string[];
}

/** A conflict beside the record as it is now. */
export interface ConflictReview extends Version {
  conflict: StoredConflict;
  title: string;
  /** The record is in the ledger. */
  exists: boolean;
  isEdited: boolean;
  sides: Record<Side, Outcome>;
  /** The last titles of the deleted records that it names, by id. */
  deletedTitles: Record<string, string>;
  /** For `conflicts.resolve`, as `seen`. */
  digest: string;
}

/** What merging a data branch would do. */
export interface BranchReview {
  name: string;
  into: string;
  changes: RecordDiff[];
  /** As they would be after the merge, with the data branch of each side. */
  conflicts: (ConflictReview & { branches: Record<Side, string> })[];
  renamed: Rename[];
  /** For `branches.mergeReviewed`. */
  digest: string;
  undone?: UndoneMerge | undefined;
}

/** The commit that undid an earlier merge. */
export interface UndoneMerge {
  commit: string;
  author: string;
  date: string;
  /** What it took back, and so what reverting it brings. */
  changes: RecordDiff[];
}
