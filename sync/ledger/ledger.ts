// The front door of the ledger: read it, or write to it in a transaction. Both first take in the checkout's exports.
import { toLedgerError } from '../../merge/error.js';
import { ExportState, writesTrackedExports } from '../exports/state.js';
import type { Draft, Written } from '../records/draft.js';
import { FORMAT_PATH, isKnownFormat } from '../records/format.js';
import type { Head } from '../records/tree.js';
import { currentDataBranch } from '../store/data-branches.js';
import type { Store } from '../store/store.js';
import type { Transaction, TransactionOptions } from './transaction.js';

/** The ledger of one clone, as seen from one of its checkouts. */
export class Ledger {
  constructor(readonly store: Store) {}

  /** The ledger with outside edits taken in. When there are none, this takes no lock and starts no process. */
  async read(): Promise<Head> {
    return this.readIfClean('read') ?? this.locked((transaction) => transaction.head, { purpose: 'read' });
  }

  /** What `read` would give, with no commit, export or cache page written. */
  async preview(): Promise<Head> {
    this.store.cache.isReadOnly = true;
    return this.readIfClean('read') ?? this.locked((transaction) => transaction.head, { purpose: 'preview' });
  }

  /** The ledger as it stands, if nothing needs taking in, exporting or rebuilding. */
  readIfClean(purpose: TransactionOptions['purpose']): Head | undefined {
    const { store } = this;
    const commit = store.tip();
    const worktree = store.openWorktree();
    if (commit === undefined || !worktree.shows(store.branch, commit)) return undefined;
    if (purpose === 'write' && worktree.damagedPaths().length > 0) return undefined;
    const tree = store.treeAt(commit);
    store.follow(tree);
    const isCurrent = store.isCurrentHere()
      ? new ExportState(store).isCurrent(tree, purpose === 'write' && writesTrackedExports(store))
      : purpose === 'read';
    return isCurrent && isKnownFormat(tree.bytes(FORMAT_PATH), store.branch) ? { commit, tree } : undefined;
  }

  /** One commit, or none if `change` throws or changes nothing. */
  async write<T>(change: (draft: Draft) => Written<T>): Promise<T> {
    return this.locked((transaction) => transaction.write(change), { purpose: 'write' });
  }

  /** Runs under the clone's lock, between taking exports in and refreshing them. */
  async locked<T>(work: (transaction: Transaction) => T, options: TransactionOptions): Promise<T> {
    const { withTransaction } = await import('./transaction.js');
    const { store } = this;
    // Edits to the exports belong to the branch that the exports showed.
    const { branch = store.branch } = new ExportState(store);
    if (branch !== store.branch && options.purpose !== 'preview') await takeInOnly(store);
    return withTransaction(store, options, work);
  }

  /** A worktree may be removed at any time, and its edits with it. Nothing is written there. */
  async takeInOtherCheckouts(): Promise<void> {
    const { otherCheckouts } = await import('../git/other-checkouts.js');
    const { repo: here, notify } = this.store;
    for (const repo of otherCheckouts(here)) {
      try {
        await takeInOnly(await this.store.inCheckout(repo));
      } catch (error) {
        // One that was removed meanwhile has nothing left to take in.
        if (!otherCheckouts(here).some(({ root }) => root === repo.root)) continue;
        const { message, hint } = toLedgerError(error);
        notify({ level: 'warning', message: `The exports in ${repo.root} were not taken in. ${message}`, hint });
      }
    }
  }
}

/** Takes a checkout's outside edits into the branch that its exports showed, if that still exists. */
async function takeInOnly(checkout: Store): Promise<void> {
  const { branch } = new ExportState(checkout);
  const store = branch === undefined ? checkout.onDataBranch(currentDataBranch(checkout)) : checkout.with({ branch });
  const tip = store.tip();
  if (tip === undefined) return;
  store.openWorktree();
  store.follow(store.treeAt(tip));
  if (!new ExportState(store).hasOutsideChanges()) return;
  await (await import('./transaction.js')).withTransaction(store, { purpose: 'take-in' }, () => undefined);
}
