// The exchange with a remote. Every kind of sync comes in through `sync`: the command, hooks, claims, the watcher and
// recoveries. `runSteps` has the steps of docs/sync.md, and steps/ has a file for each.
import { LedgerError, toLedgerError } from '../../merge/error.js';
import { readRef } from '../git/refs.js';
import type { Ledger } from '../ledger/ledger.js';
import type { Head } from '../records/tree.js';
import { onlyWarn } from '../store/only-warn.js';
import type { Remote } from '../store/store.js';
import { followDeletedDataBranch } from './deleted-data-branch.js';
import { hasNews } from './report.js';
import { finishFetch, startFetch } from './steps/fetch.js';
import { integrate } from './steps/integrate.js';
import { finishIndex } from './steps/upkeep.js';
import { withOutcomeNoted } from './steps/note-outcome.js';
import { push } from './steps/push.js';
import { refuseUnreadable, reportAuthors, reportConflicts, reportEarlierNews, reportUnseen } from './steps/report.js';
import { takeIn, takeInWithoutRemote } from './steps/take-in.js';
import { withSyncLock } from './sync-lock.js';
import { type RunOptions, SyncRun } from './sync-run.js';
import { type Transport, useTransport } from './remote/transport.js';
import type { SyncReport } from './types.js';

export type { RunOptions } from './sync-run.js';

/** Syncs the ledger's branch with one remote. An error carries what was done so far as `details.report`. */
export async function sync(ledger: Ledger, remote: Remote | undefined, options: RunOptions = {}): Promise<SyncReport> {
  const run = new SyncRun(ledger, options);
  try {
    await (remote ? syncWith(run, remote) : syncAlone(run));
    return await withoutCredentials(run.report.value);
  } catch (error) {
    throw withReport(error, await withoutCredentials(run.report.value));
  } finally {
    await rememberAllowedSecrets(run);
  }
}

function syncWith(run: SyncRun, remote: Remote): Promise<void> {
  const { store, options } = run;
  const exchange = (): Promise<void> =>
    useTransport(store, remote, options.signal, (transport) => runSteps(run, transport));
  return withSyncLock(store, remote, options.dryRun ? exchange : () => withOutcomeNoted(run, remote, exchange));
}

async function syncAlone(run: SyncRun): Promise<void> {
  await followUp(run, await takeInWithoutRemote(run));
  refuseUnreadable(run);
}

/** Hooks and CI print the report. What has gone out has passed the check, and the rest may not. */
async function withoutCredentials(report: SyncReport): Promise<SyncReport> {
  const { state, outgoing, combined, conflicts, changed_by } = report;
  if (state === 'synced' || outgoing.length + conflicts.length === 0) return report;
  const { maskCredentials } = await import('../guards/credentials.js');
  return { ...report, ...maskCredentials({ outgoing, combined, conflicts, ...(changed_by && { changed_by }) }) };
}

/** What was allowed but not pushed stays allowed, for the next sync and for the bridges. */
async function rememberAllowedSecrets({ store, options }: SyncRun): Promise<void> {
  const commit = options.allowSecrets && !options.dryRun ? store.tip() : undefined;
  if (commit === undefined) return;
  const { allowSecrets } = await import('../guards/secrets.js');
  onlyWarn(store, 'The next sync may need --allow-secrets again.', () => allowSecrets(store, commit));
}

async function runSteps(run: SyncRun, transport: Transport): Promise<void> {
  const { afterFetch = followDeletedDataBranch } = run.options;
  run.report.begin(transport.remote.name);
  try {
    // 1. Fetch, and 2. take in while the remote answers.
    const fetching = startFetch(run, transport);
    await takeIn(run, transport.remote, fetching);
    const fetched = await finishFetch(fetching);

    run.stage = 'caller';
    let next = await afterFetch(transport, fetched, run.report);
    if (!next) run.leaveNewsForLater();
    run.indexedUpTo = readRef(run.store.repo, transport.remote.syncedRef);

    // 3. Integrate, and 4. push. If a teammate was faster, their tip is the next to integrate.
    while (next) {
      run.stage = 'exchange';
      let integrated = await integrate(run, transport, next.tip);
      if (await followUp(run, integrated.head)) integrated = await integrate(run, transport, next.tip);
      const result = await push(run, transport, integrated);
      next = result.outcome === 'lost-race' ? { tip: result.tip } : undefined;
    }
  } finally {
    // 5. Report. A sync that merged and then failed still says what it met.
    reportConflicts(run);
    reportEarlierNews(run);
    reportUnseen(run);
    reportAuthors(run);
  }
  run.stage = 'exchange';
  finishIndex(run);
  refuseUnreadable(run);
}

/** Returns whether there was anything to write. */
async function followUp(run: SyncRun, { tree }: Head): Promise<boolean> {
  const write = run.options.dryRun ? undefined : await run.options.followUp?.(tree);
  if (write) await run.inTransaction((transaction) => transaction.write(write));
  return write !== undefined;
}

export function withReport(error: unknown, report: SyncReport): unknown {
  if (!hasNews(report)) return error;
  const { code, message, hint, details } = toLedgerError(error);
  return Object.assign(new LedgerError(code, message, hint, { ...details, report }), { cause: error });
}
