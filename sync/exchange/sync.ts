// The exchange with a remote. Every kind of sync comes in through `sync`; docs/sync.md has the same steps.
import { hasCode, LedgerError, toLedgerError } from '../../merge/error.js';
import { otherCheckouts } from '../exports/other-checkouts.js';
import type { UnreadableExport } from '../exports/scan.js';
import { readRef, updateRefs } from '../git/refs.js';
import type { Ledger } from '../ledger/ledger.js';
import type { Remote } from '../store/store.js';
import { readOnlyError, type Transaction, type TransactionOptions } from '../ledger/transaction.js';
import { waitingConflicts } from '../records/conflicts.js';
import { settleWaiting } from '../records/resolve.js';
import { diffTrees, listLines } from '../records/tree-diff.js';
import type { Head, Tree } from '../records/tree.js';
import type { SyncOptions, SyncReport } from './types.js';
import { type ConditionalWrite, proposeCommit } from './compare-and-swap.js';
import { HeardConflicts } from './heard-conflicts.js';
import { integrate } from './integrate.js';
import { ConfirmedDeletions, vanishedRecords } from '../guards/mass-deletion.js';
import { onlyWarn } from './only-warn.js';
import { push } from './push.js';
import { forgetRefusal } from './refusal.js';
import { hasNews, Report } from './report.js';
import { type Fetched, type Transport, withTransport } from './transport.js';
import { signUnpublished, squashUnpublished } from './unpublished.js';

export interface RunOptions extends SyncOptions {
  /** May throw to stop the push. */
  beforePush?: (published: Tree, ours: Tree) => void;
  /** Goes out on top of our commits, so it needs a remote. */
  conditionalWrite?: ConditionalWrite;
  /** A recovery's own work. It returns the tip to go on with, or nothing if the sync ends there. */
  afterFetch?: (transport: Transport, fetched: Fetched, report: Report) => Promise<Fetched | undefined>;
}

/** Takes in exports, fetches, merges, guards and pushes. An error carries what was done so far as `details.report`. */
export async function sync(
  ledger: Ledger,
  ...args: [RunOptions?] | [Remote | undefined, RunOptions]
): Promise<SyncReport> {
  const [remote, options = {}] = args.length === 2 ? args : [ledger.store.checkedRemote(), args[0]];
  const run = new SyncRun(ledger, options);
  try {
    if (remote) await withTransport(ledger.store, remote, options.signal, (transport) => run.exchange(transport));
    else await run.saveLocally();
    run.refuseUnreadable();
    return run.report.value;
  } catch (error) {
    if (!hasNews(run.report.value)) throw error;
    const { code, message, hint, details } = toLedgerError(error);
    const reported = new LedgerError(code, message, hint, { ...details, report: run.report.value });
    throw Object.assign(reported, { cause: error });
  }
}

class SyncRun {
  readonly report: Report;
  #unreadable: UnreadableExport[] = [];
  /** The ledger as this run last saw it. */
  #tree: Tree | undefined;
  /** The authors of the commits that this run found unpublished. */
  readonly #writers = new Set<string>();
  #isSquashDue: boolean;

  constructor(
    readonly ledger: Ledger,
    readonly options: RunOptions,
  ) {
    this.report = new Report(ledger.store.branch, options.dryRun ? 'dry-run' : 'no-remote');
    this.#isSquashDue = options.squash === true;
  }

  async saveLocally(): Promise<void> {
    await this.#takeInOtherCheckouts();
    await this.#locked((transaction) => {
      transaction.branch.ensureStarted();
      refuseWaiting(transaction.head);
    });
  }

  async exchange(transport: Transport): Promise<void> {
    const { options, report } = this;
    report.value.remote = transport.remote.name;
    if (!options.dryRun) report.value.state = 'not-pushed';
    try {
      options.onProgress?.(`Fetching from ${transport.remote.name}`);
      const fetched = { tip: await this.#fetchWhileTakingIn(transport) };
      const start = options.afterFetch ? await options.afterFetch(transport, fetched, report) : fetched;
      if (start) await this.#mergeAndPush(transport, start.tip);
      else this.#leaveNewsForLater();
    } finally {
      await onlyWarn(this.ledger.store, 'This clone may tell of the same conflicts again.', () =>
        this.#addUnheardConflicts(),
      );
    }
  }

  /** A conditional write that won has succeeded, so there a broken export is only a warning. */
  refuseUnreadable(): void {
    const [first] = this.#unreadable;
    if (!first) return;
    const message = this.#unreadable.map((file) => file.message).join('\n');
    if (this.options.conditionalWrite) return this.ledger.store.notify({ level: 'warning', message, hint: first.hint });
    const rest = this.report.value.state === 'synced' ? '\nEverything else was synced.' : '';
    throw new LedgerError(first.code, message + rest, first.hint);
  }

  async #mergeAndPush(transport: Transport, fetchedTip: string | undefined): Promise<void> {
    const { ledger, options } = this;
    const { remote } = transport;
    for (let lostRaces = 0, latest = fetchedTip; ; lostRaces++) {
      const { head, tip } = await this.#integrate(transport, latest);
      if (options.dryRun) return;
      const { commit, tree } = options.conditionalWrite
        ? proposeCommit(ledger.store, head, options.conditionalWrite)
        : head;
      if (commit === undefined) return;
      if (commit === tip) return this.#markSynced(commit);
      if (options.push === false) return;
      options.beforePush?.(ledger.store.treeAt(tip), tree);
      options.onProgress?.(`Pushing to ${remote.name}`);
      const result = await push(transport, { commit, onto: tip, lostRaces });
      if (result.isAccepted) return this.#followAcceptedPush(transport, head, commit, result.tip);
      latest = result.tip;
    }
  }

  /** The remote has our commit by now, so no trouble here may look like a failed sync. */
  async #followAcceptedPush(transport: Transport, ours: Head, pushed: string, tip: string): Promise<void> {
    const { syncedRef, trackingRef } = transport.remote;
    this.report.value.pushed = true;
    await this.#markSynced(pushed);
    await onlyWarn(this.ledger.store, 'The remote has the change, but this clone is behind.', async () => {
      // Git moves no tracking ref in a single-branch clone.
      const marks = [
        { ref: syncedRef, to: ours.commit },
        { ref: trackingRef, to: tip },
      ];
      updateRefs(this.ledger.store.repo, marks, 'push');
      if (tip === ours.commit) return;
      const { head } = await this.#integrate(transport, tip);
      if (head.commit === tip) this.report.value.commit = tip;
    });
  }

  async #markSynced(commit: string): Promise<void> {
    Object.assign(this.report.value, { state: 'synced', commit });
    await onlyWarn(this.ledger.store, 'The sync succeeded, but its notes in this clone were not cleared.', () => {
      new ConfirmedDeletions(this.ledger.store).clear();
      forgetRefusal(this.ledger.store);
    });
  }

  /** A recovery that ends early shows no report, so the next sync tells what this one saw. */
  #leaveNewsForLater(): void {
    this.#tree = undefined;
    this.#unreadable = [];
  }

  #addUnheardConflicts(): void {
    if (!this.#tree) return;
    const heard = new HeardConflicts(this.ledger.store);
    heard.addWriters([...this.#writers]);
    this.report.addConflicts(heard.takeNews(this.#tree));
    if (!this.options.dryRun) heard.save();
  }

  /** A clone with no ledger yet fetches first, so that it joins the remote's history instead of starting its own. */
  async #fetchWhileTakingIn(transport: Transport): Promise<string | undefined> {
    const { ledger, options } = this;
    const isStarted = readRef(ledger.store.repo, ledger.store.ref) !== undefined;
    const fetching = Promise.allSettled([transport.fetch()]);
    try {
      if (isStarted) await this.#takeInOtherCheckouts();
      if (isStarted && !options.dryRun && (options.massDeletion === 'allow' || !ledger.readIfClean('write')))
        await this.#takeIn(transport.remote);
      this.#readOwnChanges(transport.remote);
    } finally {
      await fetching;
    }
    const [fetched] = await fetching;
    if (!isStarted) await this.#takeInOtherCheckouts();
    if (fetched.status === 'fulfilled') return fetched.value;
    if (!isStarted) await this.#takeIn(transport.remote);
    throw fetched.reason;
  }

  async #takeInOtherCheckouts(): Promise<void> {
    const { ledger, options } = this;
    if (options.dryRun || otherCheckouts(ledger.store.repo).length === 0) return;
    // Their edits need a ledger to go into.
    if (readRef(ledger.store.repo, ledger.store.ref) === undefined)
      await this.#locked(({ branch }) => branch.ensureStarted());
    await ledger.takeInOtherCheckouts();
  }

  /** The guard and the merge will need these, and while the fetch runs there is time. */
  #readOwnChanges({ syncedRef }: Remote): void {
    const { ledger } = this;
    const [synced, ours] = [readRef(ledger.store.repo, syncedRef), readRef(ledger.store.repo, ledger.store.ref)];
    if (synced !== undefined && ours !== undefined && synced !== ours)
      diffTrees(ledger.store.treeAt(synced), ledger.store.treeAt(ours));
  }

  async #takeIn(remote: Remote): Promise<void> {
    const { ledger, options } = this;
    await this.#locked((transaction) => {
      const synced =
        options.massDeletion === 'allow' && !options.dryRun ? readRef(ledger.store.repo, remote.syncedRef) : undefined;
      if (synced !== undefined)
        new ConfirmedDeletions(ledger.store).add(vanishedRecords(ledger.store.treeAt(synced), transaction.head.tree));
    });
  }

  async #integrate(transport: Transport, tip: string | undefined): Promise<Fetched & { head: Head }> {
    const { ledger, options, report } = this;
    const { remote } = transport;
    const idle = this.#headIfIdle(remote, tip);
    if (idle) return { head: idle, tip };
    options.onProgress?.('Merging');
    try {
      return await this.#locked((transaction) => {
        if (tip === undefined) transaction.branch.ensureStarted();
        const integration = integrate(transaction, remote, tip, options);
        report.addIntegration(integration, transaction.head.tree, ledger.store.treeAt(tip));
        for (const { author } of integration.relation.unpublished) this.#writers.add(author.name);
        refuseWaiting(transaction.head);
        if (!options.dryRun) this.#prepareCommits(transaction, tip);
        return { head: transaction.head, tip };
      });
    } catch (error) {
      if (!hasCode(error, 'REMOTE_REWRITTEN') || !transport.fetchFromPushUrl()) throw error;
      return this.#integrate(transport, await transport.fetch());
    }
  }

  /** With nothing new on either side, a sync needs no lock. */
  #headIfIdle({ syncedRef }: Remote, tip: string | undefined): Head | undefined {
    const { ledger, options } = this;
    const { repo } = ledger.store;
    if (tip === undefined || tip !== readRef(repo, syncedRef) || tip !== readRef(repo, ledger.store.ref))
      return undefined;
    const head = ledger.readIfClean('write');
    if (head?.commit !== tip) return undefined;
    if (!options.dryRun && repo.checkout !== undefined) ledger.store.schema.afterExport(repo.checkout, head.tree);
    this.#tree = head.tree;
    return head;
  }

  #prepareCommits(transaction: Transaction, tip: string | undefined): void {
    if (this.#isSquashDue) squashUnpublished(transaction, tip, this.options.message);
    else if (this.options.push !== false) signUnpublished(transaction, tip);
    this.#isSquashDue = false;
  }

  #locked<T>(work: (transaction: Transaction) => T): Promise<T> {
    const { ledger, options, report } = this;
    const settings: TransactionOptions = {
      purpose: options.dryRun ? 'preview' : 'write',
      subject: options.message,
      isQuietAboutBadLines: true,
    };
    return ledger.locked((transaction) => {
      if (transaction.isReadOnly) throw readOnlyError(ledger.store);
      this.#unreadable = transaction.unreadable;
      report.addTransaction(transaction);
      const { strategy } = options;
      if (strategy !== undefined && strategy !== 'manual') {
        report.addConflicts(
          transaction.write((draft) => ({
            subject: `Settle the waiting conflicts by ${strategy}`,
            value: settleWaiting(draft, strategy),
          })),
        );
      }
      transaction.branch.seal(options.message);
      try {
        return work(transaction);
      } finally {
        this.#tree = transaction.head.tree;
        if (!options.dryRun && !report.value.pushed) report.value.commit = transaction.head.commit ?? null;
      }
    }, settings);
  }
}

export function refuseWaiting({ tree }: Head): void {
  const conflicts = waitingConflicts(tree);
  if (conflicts.length === 0) return;
  const lines = listLines(
    conflicts,
    ({ id, record_id, field }) => `${id}  ${record_id}  ${field ?? '(the whole record)'}`,
  );
  const message = `${conflicts.length === 1 ? 'A conflict waits' : `${conflicts.length} conflicts wait`} for a decision, so nothing was pushed:${lines}`;
  const hint = 'Run `sl conflicts list`, then `sl conflicts resolve ID --mine` or `--take NAME`, then `sl sync`.';
  throw new LedgerError('CONFLICTS_WAITING', message, hint, { conflicts });
}
