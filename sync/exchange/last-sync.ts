// How the last sync of a data branch with each remote ended, whichever process ran it.
import { join } from 'node:path';
import { readState, replaceFile, statOf, unlessDiskRefuses } from '../disk/files.js';
import { readRef } from '../git/refs.js';
import type { Remote, Store } from '../store/store.js';
import type { SyncStop } from './types.js';

export interface LastSync {
  /** When both sides last had the same commit. */
  syncedAt?: string | undefined;
  /** What any sync would meet. */
  stop?: SyncStop | undefined;
  /** What only a push meets, so that a sync which publishes nothing leaves it. */
  pushStop?: SyncStop | undefined;
}

interface Entry extends LastSync {
  remote: string;
  /** With a stop: the commit last synced. If that has moved, an older program has got past the stop. */
  mark: string | undefined;
}

export function readLastSync(store: Store, remote: Remote): LastSync {
  const entry = readEntries(store).find((other) => other.remote === remote.name);
  const isOutdated = entry && stopOf(entry) && entry.mark !== readRef(store.repo, remote.syncedRef);
  if (!entry || isOutdated) return { syncedAt: lastExchange(store, remote) };
  const syncedAt = typeof entry.syncedAt === 'string' ? entry.syncedAt : undefined;
  return { syncedAt, stop: asStop(entry.stop), pushStop: asStop(entry.pushStop) };
}

/** Call it under the sync lock. */
export function saveLastSync(store: Store, remote: Remote, last: LastSync): void {
  const others = readEntries(store).filter((other) => other.remote !== remote.name);
  const entry: Entry = { remote: remote.name, mark: stopOf(last) && readRef(store.repo, remote.syncedRef), ...last };
  replaceFile(pathOf(store), JSON.stringify([...others, entry]));
}

export function stopOf({ stop, pushStop }: LastSync): SyncStop | undefined {
  return stop ?? pushStop;
}

/** When a sync last brought or published something. It is unknown while git has the ref packed. */
export function lastExchange({ repo }: Store, { syncedRef }: Remote): string | undefined {
  return statOf(join(repo.commonDir, syncedRef))?.mtime.toISOString();
}

function readEntries(store: Store): Entry[] {
  const entries = unlessDiskRefuses(() => readState<(Entry | null)[]>(pathOf(store)));
  return Array.isArray(entries) ? entries.filter((entry) => entry !== null) : [];
}

function asStop(stop: SyncStop | undefined): SyncStop | undefined {
  return [stop?.at, stop?.code, stop?.message, stop?.hint].every((part) => typeof part === 'string') ? stop : undefined;
}

function pathOf({ branchDir }: Store): string {
  return join(branchDir, 'last-sync.json');
}
