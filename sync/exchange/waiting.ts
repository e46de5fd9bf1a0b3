// With the `manual` strategy a conflict waits for a decision, and holds back the push until it has one.
import { LedgerError } from '../../merge/error.js';
import type { Strategy } from '../../merge/types.js';
import type { Transaction } from '../ledger/transaction.js';
import { settleWaiting } from '../records/conflicts/resolve.js';
import { listLines } from '../records/tree-diff.js';
import type { Head } from '../records/tree.js';
import type { StoredConflict } from '../records/types.js';
import { noteOwnConflicts, ownWaitingConflicts } from '../store/own-conflicts.js';
import type { Store } from '../store/store.js';

/** A strategy that is named for one sync also decides the conflicts that were waiting. Returns those. */
export function settleByStrategy(transaction: Transaction, strategy: Strategy | undefined): StoredConflict[] {
  if (strategy === undefined || strategy === 'manual') return [];
  return transaction.write((draft) => ({
    subject: `Settle the waiting conflicts by ${strategy}`,
    value: settleWaiting(draft, ownWaitingConflicts(transaction.store, draft.base), strategy),
    isAutomatic: true,
  }));
}

export function refuseWaiting({ store, head }: { store: Store; head: Head }): void {
  const conflicts = ownWaitingConflicts(store, head.tree);
  if (conflicts.length === 0) return;
  noteOwnConflicts(store, conflicts);
  const lines = listLines(conflicts, describeWaiting);
  const message = `${conflicts.length === 1 ? 'A conflict waits' : `${conflicts.length} conflicts wait`} for a decision, so nothing was pushed:${lines}`;
  const hint = 'Run `sl conflicts list`, then `sl conflicts resolve ID --mine` or `--take NAME`, then `sl sync`.';
  throw new LedgerError('CONFLICTS_WAITING', message, hint, { conflicts });
}

export function describeWaiting({ id, record_id, field }: StoredConflict): string {
  return `${id}  ${record_id}  ${field ?? '(the whole record)'}`;
}
