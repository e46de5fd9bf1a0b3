import { LedgerError } from '../../merge/error.js';
import { readRef, updateRefs } from '../git/refs.js';
import type { Remote, Store } from '../store/store.js';
import type { Report } from './report.js';
import type { Fetched, Transport } from './remote/transport.js';

/**
 * A data branch that is gone from the remote was merged or thrown away, which is no rewrite. It is published again
 * only if this clone has added to it since. Returns the tip to go on with, or nothing if the sync ends here.
 */
export async function followDeletedDataBranch(
  { store, remote }: Transport,
  fetched: Fetched,
  report: Report,
): Promise<Fetched | undefined> {
  const { repo, notify } = store;
  const synced = store.isMain || fetched.tip !== undefined ? undefined : readRef(repo, remote.syncedRef);
  if (synced === undefined) return fetched;
  const { message: deleted, hint } = deletedBranchError(store, remote);
  const hasNewWork = store.tip() !== synced;
  const outcome = hasNewWork
    ? 'Your later changes publish it again.'
    : 'You have nothing new on it, so it stays deleted.';
  notify({ level: 'warning', message: `${deleted} ${outcome}`, hint });
  if (!hasNewWork) report.value.stays_deleted = true;
  if (!hasNewWork || report.value.state === 'dry-run') return undefined;
  const marks = [remote.syncedRef, remote.trackingRef].map((ref) => ({ ref, to: undefined }));
  updateRefs(repo, marks, 'forget a deleted branch');
  return fetched;
}

export function deletedBranchError({ dataBranch }: Store, remote: Remote): LedgerError {
  return new LedgerError(
    'NOT_FOUND',
    `The data branch ${dataBranch} was deleted on ${remote.name}.`,
    `If you are done with it: \`sl branch switch main\`, then \`sl branch delete ${dataBranch}\`.`,
  );
}
