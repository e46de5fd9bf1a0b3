import { LedgerError } from '../../merge/error.js';
import { fetchTip } from '../exchange/status.js';
import { withTransport } from '../exchange/remote/transport.js';
import { readRef } from '../git/refs.js';
import { RECOVERY_MODES } from '../guards/types.js';
import type { Ledger } from '../ledger/ledger.js';
import type { Transaction } from '../ledger/transaction.js';
import { summarizeDiff } from '../records/tree-diff.js';
import type { RecordSummary } from '../records/types.js';
import { latestBackup, saveBackup } from '../store/backups.js';
import { restoreDropped } from '../store/dropped-history.js';
import type { Remote, Store } from '../store/store.js';
import {
  backupLabel,
  pushWithLease,
  type RecoverOptions,
  requireConfirmation,
  requirePushing,
  requireRemote,
} from './precautions.js';
import type { RecoveryResult } from './types.js';

/** Goes back to before the last recovery. That is backed up too, so a second undo goes forward again. */
export function undoRecovery(
  ledger: Ledger,
  chosen: Remote | undefined,
  options: RecoverOptions = {},
): Promise<RecoveryResult> {
  const { repo } = ledger.store;
  const remote = requireRemote(chosen);
  return withTransport(ledger.store, remote, undefined, async (transport) => {
    const last = latestBackup(ledger.store);
    const target = last?.local;
    if (!last || target === undefined)
      throw new LedgerError('NOT_FOUND', 'There is no recovery to undo.', 'Run `sl recover` to see the state.');
    requireSameRemote(ledger.store, remote, last.name);
    const replacedTip = last.name.endsWith('force-push') ? last.remote : undefined;
    const check = (transaction: Transaction): RecordSummary[] =>
      requireConfirmation(
        'undo',
        summarizeDiff(transaction.head.tree, ledger.store.treeAt(last.result ?? target)),
        options,
      );
    if (replacedTip !== undefined) {
      requirePushing('undo', options);
      await ledger.locked(check, { purpose: 'read' });
      if ((await fetchTip(transport)) === last.result) await pushWithLease(transport, replacedTip, last.result);
      else
        ledger.store.notify({
          level: 'warning',
          message: `${remote.name} has moved on since the force-push, so it stays as it is. Its old tip is ${last.name}/remote.`,
        });
    }
    return ledger.locked(
      (transaction): RecoveryResult => {
        const dropped = check(transaction);
        const backup = saveBackup(ledger.store, backupLabel(ledger.store, remote, 'undo'), {
          local: transaction.head.commit,
          synced: readRef(repo, remote.syncedRef),
          result: target,
        });
        restoreDropped(ledger.store);
        transaction.branch.moveTo({ commit: target, tree: ledger.store.treeAt(target) }, 'undo a recovery', [
          { ref: remote.syncedRef, to: last.synced },
        ]);
        return { mode: 'undo', backup, dropped, sync: null };
      },
      { purpose: 'write' },
    );
  });
}

/** An undo sets a mark back, which must be the mark that the recovery moved. */
function requireSameRemote(store: Store, remote: Remote, backup: string): void {
  const modes = [...RECOVERY_MODES, 'undo' as const];
  const label = /-(at-.*)$/.exec(backup)?.[1] ?? modes.find((mode) => backup.endsWith(mode));
  if (modes.some((mode) => backupLabel(store, remote, mode) === label)) return;
  throw new LedgerError(
    'INVALID_INPUT',
    `The last recovery, ${backup}, was not with ${remote.name}.`,
    'Undo it with the same --remote that it was run with.',
  );
}
