import type { SyncState } from '../../../issues/views/board/sync-state.js';

export interface Summary {
  /** `info` is green. */
  tone: 'none' | 'info' | 'warning' | 'error';
  text: string;
}

export const SYNCED = 'Synced';

/** After that, the team has likely moved on. */
const FRESH_MS = 3_600_000;

/** The header's few words on syncing. They are green only if the team had all of this clone's work a short while ago. */
export function summaryOf(state: SyncState, now: number): Summary {
  const { obstacle, remote, local_ahead, remote_ahead, stored_sha, synced_at } = state;
  if (obstacle) return { tone: 'error', text: 'Sync stopped' };
  if (remote === null) return { tone: 'none', text: 'No remote' };
  const waiting = [local_ahead > 0 && `${local_ahead} to publish`, remote_ahead > 0 && `${remote_ahead} incoming`];
  if (waiting.some(Boolean)) return { tone: 'warning', text: waiting.filter(Boolean).join(', ') };
  if (stored_sha === null) return { tone: 'none', text: 'Not synced yet' };
  if (state.data_branch !== 'main') return { tone: 'warning', text: 'Not on main' };
  // A remote that is only followed takes no push.
  if (state.federated_stops.some(({ code }) => code !== 'PUSH_REFUSED'))
    return { tone: 'warning', text: 'Partly synced' };
  if (state.news.some(({ hasOpenConflicts }) => hasOpenConflicts)) return { tone: 'warning', text: 'Met a conflict' };
  if (state.unseen.length > 0) return { tone: 'warning', text: 'Synced, with a warning' };
  const isFresh = synced_at !== null && now - Date.parse(synced_at) < FRESH_MS;
  return { tone: isFresh ? 'info' : 'none', text: SYNCED };
}
