import { join } from 'node:path';
import { readState, removeFile, replaceFile } from '../../disk/files.js';
import type { Remote, Store } from '../../store/store.js';
import type { Refusal } from '../types.js';

/** The last push that the remote refused, unless a sync has succeeded since. */
export function lastRefusal(store: Store, wanted: Remote | undefined = store.remote()): Refusal | undefined {
  const { at, remote, branch, message } = readState<Partial<Refusal> | null>(pathOf(store)) ?? {};
  if (typeof at !== 'string' || typeof message !== 'string' || remote === undefined) return undefined;
  return branch === store.branch && remote === wanted?.name ? { at, remote, branch, message } : undefined;
}

export function rememberRefusal(store: Store, remote: string, message: string): void {
  const refusal: Refusal = { at: new Date().toISOString(), remote, branch: store.branch, message };
  replaceFile(pathOf(store), JSON.stringify(refusal));
}

export function forgetRefusal(store: Store, remote: string | null): void {
  const refused = readState<Partial<Refusal> | null>(pathOf(store))?.remote;
  if (refused === undefined || refused === remote) removeFile(pathOf(store));
}

function pathOf({ branchDir }: Store): string {
  return join(branchDir, 'last-refusal.json');
}
