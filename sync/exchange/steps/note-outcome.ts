import { type LedgerError, toLedgerError } from '../../../merge/error.js';
import { unlessDiskRefuses } from '../../disk/files.js';
import { untilClosing } from '../../disk/terminal.js';
import { readRef } from '../../git/refs.js';
import type { Remote } from '../../store/store.js';
import { deletedBranchError } from '../deleted-data-branch.js';
import { type LastSync, readLastSync, saveLastSync } from '../last-sync.js';
import type { SyncRun } from '../sync-run.js';
import type { SyncStop } from '../types.js';

/** Runs a sync's steps, and notes in the clone how they ended. Call it under the sync lock. */
export async function withOutcomeNoted(run: SyncRun, remote: Remote, steps: () => Promise<void>): Promise<void> {
  const { store } = run;
  const before = readLastSync(store, remote);
  // On a full disk, the sync's own result matters more.
  const save = (last: LastSync): void => unlessDiskRefuses(() => saveLastSync(store, remote, last));
  try {
    await steps();
  } catch (error) {
    save(await afterFailure(run, before, toLedgerError(error)));
    throw error;
  }
  save(await afterSuccess(run, remote, before));
}

async function afterSuccess({ store, report }: SyncRun, remote: Remote, before: LastSync): Promise<LastSync> {
  const { state, stays_deleted } = report.value;
  if (stays_deleted) return { ...before, stop: await stopFor(deletedBranchError(store, remote)) };
  // Some recoveries bring both sides to one commit by themselves.
  const isInStep = state === 'synced' || store.tip() === readRef(store.repo, remote.syncedRef);
  return isInStep ? { syncedAt: new Date().toISOString() } : { ...before, stop: undefined };
}

/** A lost claim, a recovery that was declined and a run that was cancelled say nothing of the next sync. */
async function afterFailure({ stage, options }: SyncRun, before: LastSync, error: LedgerError): Promise<LastSync> {
  if (stage === 'caller') return before;
  const signal = untilClosing(options.signal);
  if (signal && (await (await import('../watch.js')).wasInterrupted(signal))) return before;
  const stop = await stopFor(error);
  return stage === 'push' ? { syncedAt: before.syncedAt, pushStop: stop } : { ...before, stop };
}

/** A message may quote a record's title, or the server's words. */
async function stopFor({ code, message, hint }: LedgerError): Promise<SyncStop> {
  const { maskCredentials } = await import('../../guards/credentials.js');
  return { at: new Date().toISOString(), code, ...maskCredentials({ message, hint }) };
}
