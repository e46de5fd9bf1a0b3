import type { RecordDiff } from '../records/types.js';

export interface ChangesSince {
  /** The commit to ask from next. `null` while the ledger has none. */
  commit: string | null;
  /** There was no earlier state to compare with, so `changes` adds every record: drop what you hold. */
  from_start: boolean;
  changes: RecordDiff[];
}
