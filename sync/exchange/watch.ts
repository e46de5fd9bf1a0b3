import { hasCode, LedgerError } from '../../merge/error.js';
import { signatureOf, statOf } from '../disk/files.js';
import { sleep } from '../disk/lock.js';
import { readRef } from '../git/refs.js';
import type { Ledger } from '../ledger/ledger.js';
import type { SyncReport } from './types.js';
import { reportOf } from './report.js';

export interface WatchOptions {
  sync: () => Promise<SyncReport>;
  /** How often the remote is polled. */
  intervalMs: number;
  signal: AbortSignal;
  onSync: (report: SyncReport) => Promise<void>;
}

const LOOK_EVERY = 200;
const QUIET_PERIOD = 400;
const LONGEST_DEBOUNCE = 5000;
const LONGEST_BACKOFF = 300_000;
export const PASSING_TROUBLE = ['REMOTE_UNREACHABLE', 'LOCKED', 'BAD_LINE', 'LIMIT_EXCEEDED', 'FILE_ERROR'];

/** Syncs until the signal. Whatever needs a person's decision ends it with that error. */
export async function watch(ledger: Ledger, { sync, intervalMs, onSync, signal }: WatchOptions): Promise<void> {
  let failures = 0;
  let lastTrouble: string | undefined;
  while (!signal.aborted) {
    const before = localState(ledger);
    try {
      await onSync(await sync());
      if (failures > 0) ledger.store.notify({ level: 'info', message: 'The remote answers again.' });
      failures = 0;
      lastTrouble = undefined;
    } catch (error) {
      const done = reportOf(error);
      if (done) await onSync(done);
      if (await wasInterrupted(signal)) return;
      if (!(error instanceof LedgerError) || !hasCode(error, ...PASSING_TROUBLE)) throw error;
      if (error.message !== lastTrouble)
        ledger.store.notify({ level: 'warning', message: error.message, hint: 'Still watching.' });
      failures = error.code === 'REMOTE_UNREACHABLE' ? failures + 1 : 0;
      lastTrouble = error.message;
    }
    // Starting from the state before the sync costs one idle sync, and misses no edit that was made during it.
    if (failures === 0) await waitForChange(ledger, before, intervalMs, signal);
    else await sleep(Math.min(LONGEST_BACKOFF, 500 * 2 ** failures) * (0.75 + Math.random() / 2), signal);
  }
}

/** Ask after a failure: Ctrl-C also stops git, and that failure arrives before the signal does. */
export async function wasInterrupted(signal: AbortSignal | undefined): Promise<boolean> {
  await sleep(20, signal);
  return signal?.aborted === true;
}

/** Polls with `stat`, which unlike file events also works on network drives and for folders that come and go. */
async function waitForChange(ledger: Ledger, initial: string, intervalMs: number, signal: AbortSignal): Promise<void> {
  let due = Date.now() + intervalMs;
  let latest = Infinity;
  for (let seen = initial; !signal.aborted && Date.now() < due;) {
    await sleep(LOOK_EVERY, signal);
    const state = localState(ledger);
    if (state === seen) continue;
    seen = state;
    latest = Math.min(latest, Date.now() + LONGEST_DEBOUNCE);
    due = Math.min(latest, Date.now() + QUIET_PERIOD);
  }
}

function localState({ store: { repo, ref, schema } }: Ledger): string {
  const paths = repo.checkout === undefined ? [] : schema.findExports(repo.checkout);
  return [readRef(repo, ref), ...paths.map((path) => signatureOf(statOf(`${repo.root}/${path}`)))].join(' ');
}
