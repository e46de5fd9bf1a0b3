import { join } from 'node:path';
import { readState, removeFile, replaceFile } from '../disk/files.js';
import type { Ledger } from '../ledger/ledger.js';
import type { Refusal } from '../records/types.js';

/** The last push that the remote refused, unless a sync has succeeded since. */
export function lastRefusal(ledger: Ledger): Refusal | undefined {
  const { at, remote, branch, message } = readState<Partial<Refusal> | null>(pathOf(ledger)) ?? {};
  if (typeof at !== 'string' || typeof message !== 'string' || remote === undefined) return undefined;
  return branch === ledger.branch && remote === ledger.remote()?.name ? { at, remote, branch, message } : undefined;
}

export function rememberRefusal(ledger: Ledger, remote: string, message: string): void {
  const refusal: Refusal = { at: new Date().toISOString(), remote, branch: ledger.branch, message };
  replaceFile(pathOf(ledger), JSON.stringify(refusal));
}

export function forgetRefusal(ledger: Ledger): void {
  removeFile(pathOf(ledger));
}

function pathOf({ repo }: Ledger): string {
  return join(repo.stateDir, 'last-refusal.json');
}
