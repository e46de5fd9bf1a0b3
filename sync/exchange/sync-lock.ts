import { join } from 'node:path';
import { hasCode } from '../../merge/error.js';
import { isReadOnlyError } from '../disk/files.js';
import type { Release } from '../disk/flock.js';
import { acquireLock } from '../disk/lock.js';
import { readRef } from '../git/refs.js';
import type { Repository } from '../git/repository.js';
import { readOnlyError } from '../ledger/clone-lock.js';
import type { Remote, Store } from '../store/store.js';

/** One clone talks to its remotes about the ledger once at a time. Writers do not wait for this lock. */
export async function withSyncLock<T>(store: Store, remote: Remote | undefined, work: () => Promise<T>): Promise<T> {
  const release = await lock(store, remote);
  try {
    return await work();
  } finally {
    release();
  }
}

export function syncLock({ stateDir }: Repository): string {
  return join(stateDir, 'sync-lock');
}

/** Waits for as long as the sync that holds the lock sees the remote move. */
async function lock(store: Store, remote: Remote | undefined): Promise<Release> {
  const { repo, options } = store;
  const fetched = (): string | undefined => remote && readRef(repo, remote.trackingRef);
  for (;;) {
    const before = fetched();
    try {
      return await acquireLock(syncLock(repo), options.timeoutMs);
    } catch (error) {
      if (isReadOnlyError(error)) throw readOnlyError(store);
      if (!hasCode(error, 'LOCKED') || fetched() === before) throw error;
    }
  }
}
