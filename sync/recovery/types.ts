import type { SyncReport } from '../exchange/types.js';
import type { RecoveryMode } from '../guards/types.js';
import type { RecordSummary, UnseenValues } from '../records/types.js';

export interface RecoveryPlan {
  state: 'in-sync' | 'ahead' | 'behind' | 'diverged' | 'rewritten' | 'deleted';
  branch: string;
  remote: string;
  /** Records that we had synced, and that the remote now lacks or holds in an older version. */
  lost_on_remote: RecordSummary[];
  unpublished: RecordSummary[];
  /** Your values that an earlier rewrite replaced, perhaps unseen. */
  unseen: UnseenValues[];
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

export function describeDrop({ id, title, change }: RecordSummary): string {
  const what = { added: 'comes back', modified: 'loses edits', deleted: 'is dropped' }[change];
  return `${[id, title].filter(Boolean).join('  ')}  (${what})`;
}
