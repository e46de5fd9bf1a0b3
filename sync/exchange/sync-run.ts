import type { UnreadableExport } from '../exports/scan.js';
import { readOnlyError } from '../ledger/clone-lock.js';
import type { Ledger } from '../ledger/ledger.js';
import type { Transaction } from '../ledger/transaction.js';
import type { Draft, Written } from '../records/draft.js';
import type { Head, Tree } from '../records/tree.js';
import { forgetIndex } from '../store/versions/record-history.js';
import type { Store } from '../store/store.js';
import type { ConditionalWrite } from './compare-and-swap.js';
import { Contention } from './remote/contention.js';
import { Report } from './report.js';
import type { Fetched, Transport } from './remote/transport.js';
import type { SyncOptions } from './types.js';
import { settleByStrategy } from './waiting.js';

export interface RunOptions extends SyncOptions {
  /** May throw to stop the push. */
  beforePush?: (published: Tree, ours: Tree) => void;
  /** Looks at the merged ledger, and may give a write that follows from it. That goes out with the same push. */
  followUp?: (tree: Tree) => Promise<((draft: Draft) => Written<void>) | undefined>;
  /** Goes out on top of our commits, so it needs a remote. */
  conditionalWrite?: ConditionalWrite;
  /** Set by `recover --merge`, which may publish what a rewrite had removed. */
  keepsDroppedHistory?: boolean;
  /** The code that deals with a purge lies a layer above, and is seldom needed. */
  loadPurges?: () => Promise<Purges>;
  /** A recovery's own work. It returns the tip to go on with, or nothing if the sync ends there. */
  afterFetch?: (transport: Transport, fetched: Fetched, report: Report) => Promise<Fetched | undefined>;
}

interface Purges {
  followPurges(
    ledger: Ledger,
    transport: Transport,
    tip: string,
    onProgress: SyncOptions['onProgress'],
  ): Promise<boolean>;
  refuseUnpurged(transport: Transport, tip: string): void;
}

/** What the steps of one sync share. */
export class SyncRun {
  readonly store: Store;
  readonly report: Report;
  readonly contention = new Contention();
  /** The authors of the commits that this run found unpublished. */
  readonly writers = new Set<string>();
  unreadable: UnreadableExport[] = [];
  /** The ledger as this run last saw it. */
  lastSeen: Tree | undefined;
  /** The head, if this run's take-in found nothing to take in or export. */
  cleanHead: Head | undefined;
  /** The commit after which this run has yet to index the history. A first sync leaves that to upkeep. */
  indexedUpTo: string | undefined;
  /** Our head, once its unpublished commits have passed the check for secrets. */
  checkedForSecrets: string | undefined;
  /** `--squash` applies once, and not again after each lost race. */
  isSquashDue: boolean;
  /** Whose failure it would be now. The caller's work is a conditional write, or a recovery. */
  stage: 'exchange' | 'caller' | 'push' = 'exchange';

  constructor(
    readonly ledger: Ledger,
    readonly options: RunOptions,
  ) {
    this.store = ledger.store;
    // A watcher lives long, and another process may have purged what its index has in memory.
    forgetIndex(this.store);
    this.report = new Report(ledger.store.branch, options.dryRun ? 'dry-run' : 'no-remote');
    this.isSquashDue = options.squash === true;
  }

  /** Runs `work` on a branch that is ready to be published, and notes for the report what became of the ledger. */
  inTransaction<T>(work: (transaction: Transaction) => T): Promise<T> {
    const { dryRun, message } = this.options;
    return this.ledger.locked(
      (transaction) => {
        this.#prepare(transaction);
        try {
          return work(transaction);
        } finally {
          this.#noteHead(transaction);
        }
      },
      { purpose: dryRun ? 'preview' : 'write', subject: message, isQuietAboutBadLines: true },
    );
  }

  /** A recovery that ends early shows no report, so the next sync tells what this one saw. */
  leaveNewsForLater(): void {
    this.lastSeen = undefined;
    this.unreadable = [];
  }

  #prepare(transaction: Transaction): void {
    if (transaction.isReadOnly) throw readOnlyError(this.store);
    this.unreadable = transaction.unreadable;
    this.report.addTransaction(transaction);
    this.report.addConflicts(settleByStrategy(transaction, this.options.strategy));
    transaction.branch.seal(this.options.message);
  }

  #noteHead({ head }: Transaction): void {
    const { value } = this.report;
    this.lastSeen = head.tree;
    if (!this.options.dryRun && !value.pushed) value.commit = head.commit ?? null;
  }
}
