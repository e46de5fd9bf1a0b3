// With the `manual` strategy a conflict waits for a decision, and holds back the push until it has one.
import { LedgerError } from '../../merge/error.js';
import type { Strategy } from '../../merge/types.js';
import type { Transaction } from '../ledger/transaction.js';
import { waitingConflicts } from '../records/conflicts.js';
import { settleWaiting } from '../records/resolve.js';
import { listLines } from '../records/tree-diff.js';
import type { Head } from '../records/tree.js';
import type { StoredConflict } from '../records/types.js';

/** A strategy that is named for one sync also decides the conflicts that were waiting. Returns those. */
export function settleByStrategy(transaction: Transaction, strategy: Strategy | undefined): StoredConflict[] {
  if (strategy === undefined || strategy === 'manual') return [];
  return transaction.write((draft) => ({
    subject: `Settle the waiting conflicts by ${strategy}`,
    value: settleWaiting(draft, strategy),
  }));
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
