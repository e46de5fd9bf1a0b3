import { readRef } from '../../git/refs.js';
import type { Ledger } from '../../ledger/ledger.js';
import { lacksOurMarks, newMarksIn } from '../../store/purge-notes.js';
import type { RunOptions, SyncRun } from '../sync-run.js';
import type { Transport } from '../remote/transport.js';

/** Before the histories are compared. With no purge on either side it costs looking for one file. */
export async function followPurges(run: SyncRun, transport: Transport, tip: string | undefined): Promise<void> {
  if (tip === undefined || !(await followPurgesAt(run.ledger, transport, tip, run.options))) return;
  // These name commits that are gone.
  run.indexedUpTo = undefined;
  run.report.arrivals.length = 0;
}

/** It throws if the remote has missed a purge, or has an odd one. Returns whether this clone's commits have new ids. */
export async function followPurgesAt(
  ledger: Ledger,
  transport: Transport,
  tip: string,
  { loadPurges, dryRun, onProgress }: Pick<RunOptions, 'loadPurges' | 'dryRun' | 'onProgress'>,
): Promise<boolean> {
  if (!loadPurges) return false;
  const { store, remote } = transport;
  const tree = store.treeAt(tip);
  const isToFollow = !dryRun && newMarksIn(store.repo, tree).length > 0;
  const hasFollowed = isToFollow && (await (await loadPurges()).followPurges(ledger, transport, tip, onProgress));
  if (tip !== readRef(store.repo, remote.syncedRef) && lacksOurMarks(store, tree))
    (await loadPurges()).refuseUnpurged(transport, tip);
  return hasFollowed;
}
