// Ways out of a remote that was rewritten or deleted. Each says first what it would drop, and saves both tips so that
// it can be undone. docs/recovery.md describes them.
import { updateRefs } from '../git/refs.js';
import type { Ledger } from '../ledger/ledger.js';
import type { Remote } from '../store/store.js';
import type { Transaction } from '../ledger/transaction.js';
import { writeCommits } from '../store/commit-writer.js';
import type { Head } from '../records/tree.js';
import type { RecordSummary } from '../records/types.js';
import type { RecoveryMode } from '../guards/types.js';
import type { RecoveryPlan, RecoveryResult } from './types.js';
import { addToBackup, saveBackup } from '../store/backups.js';
import { mustMerge, putOnTop } from '../exchange/integrate.js';
import { onlyWarn } from '../store/only-warn.js';
import {
  backupLabel,
  pushWithLease,
  type RecoverOptions,
  requireConfirmation,
  requirePushing,
  requireRemote,
} from './precautions.js';
import { type StartingPoint, RecoveryState } from './recovery-plan.js';
import type { Merged } from '../combine/replay.js';
import type { Report } from '../exchange/report.js';
import { checkAtPushUrl, fetchTip } from '../exchange/status.js';
import { type RunOptions, sync } from '../exchange/sync.js';
import { leftBehindOn, noteLeavingHistory } from '../exchange/left-history.js';
import { refuseWaiting } from '../exchange/waiting.js';
import { withTransport } from '../exchange/transport.js';

export async function planRecovery(ledger: Ledger, chosen: Remote | undefined): Promise<RecoveryPlan> {
  const remote = requireRemote(chosen);
  const tip = await withTransport(ledger.store, remote, undefined, fetchTip);
  return ledger.locked((transaction) => RecoveryState.read(transaction, remote, tip).plan(), { purpose: 'read' });
}

/** Takes one way out, after saving both tips. */
export async function recover(
  ledger: Ledger,
  chosen: Remote | undefined,
  mode: RecoveryMode,
  options: RecoverOptions = {},
): Promise<RecoveryResult> {
  const remote = requireRemote(chosen);
  if (mode === 'force-push') requirePushing(mode, options);
  const result: RecoveryResult = { mode, backup: '', dropped: [], sync: null };
  const goesOnToSync = mode === 'merge' || mode === 'accept-rewrite';
  const afterFetch: RunOptions['afterFetch'] = async (transport, fetched, report) => {
    const tip = await checkAtPushUrl(transport, fetched.tip);
    const { commit, ...applied } = await ledger.locked(
      (transaction) => applyLocally(RecoveryState.read(started(transaction), remote, tip), mode, options, report),
      { purpose: 'write' },
    );
    Object.assign(result, applied);
    if (mode === 'force-push') {
      await pushWithLease(transport, commit, tip);
      onlyWarn(ledger.store, 'The remote was replaced, but this clone has not noted it.', () =>
        updateRefs(ledger.store.repo, [{ ref: remote.syncedRef, to: commit }], 'recover'),
      );
    }
    return goesOnToSync ? { tip } : undefined;
  };
  const report = await sync(ledger, remote, { push: options.push, beforePush: options.beforePush, afterFetch });
  if (!goesOnToSync) return result;
  onlyWarn(ledger.store, 'The recovery is done, but its backup lacks the result.', () =>
    addToBackup(ledger.store.repo, result.backup, { result: report.commit ?? undefined }),
  );
  return { ...result, sync: report };
}

function started(transaction: Transaction): Transaction {
  transaction.branch.ensureStarted();
  transaction.branch.seal();
  return transaction;
}

function applyLocally(
  state: RecoveryState,
  mode: RecoveryMode,
  options: RecoverOptions,
  report: Report,
): { backup: string; dropped: RecordSummary[]; commit: string } {
  const { transaction, relation, remote, tip, synced } = state;
  const { store, branch } = transaction;
  const dropped = requireConfirmation(mode, state.drops(mode), options);
  if (mode === 'force-push') {
    refuseWaiting(transaction.head);
    options.beforePush?.(store.treeAt(tip), transaction.head.tree);
  }
  const backup = saveBackup(store, backupLabel(store, remote, mode), {
    local: transaction.head.commit,
    remote: tip,
    synced,
  });
  if (mode !== 'force-push') {
    const start = mode === 'merge' ? state.everything : state.remoteAsItIs;
    const before = transaction.head.tree;
    const { head, merged } = buildOn(state, start, mode);
    if (mode !== 'merge') noteLeavingHistory(store, remote);
    branch.moveTo(head, `recover --${mode}`, [{ ref: remote.syncedRef, to: tip }]);
    if (start.merged && relation.isRewritten) report.addMerge(start.merged);
    report.addIntegration({ relation, before, merged }, head.tree, store.treeAt(tip));
  }
  const { commit } = transaction.head;
  if (commit === undefined) throw new Error('A recovery left the ledger without a commit.');
  addToBackup(store.repo, backup, { result: commit });
  return { backup, dropped, commit };
}

function buildOn(
  { transaction, relation, remote, tip }: RecoveryState,
  { parent, commits }: StartingPoint,
  mode: RecoveryMode,
): { head: Head; merged?: Merged } {
  const { store } = transaction;
  if (mode === 'reset-to-remote') return { head: writeCommits(store, parent, commits) };
  // After a mere rewind of the remote, our commits already stand on all that there is.
  const isInPlace =
    parent.commit === relation.base && commits.every(({ tree }) => tree.changedPaths(parent.tree).length === 0);
  // Not if we have left that history, though: then it must be merged.
  const isLeftBehind = leftBehindOn(store, remote, tip) !== undefined;
  if (isInPlace && !isLeftBehind) return { head: transaction.head };
  const acceptsRewrite = mode === 'accept-rewrite';
  const leavesOldHistory = acceptsRewrite && relation.isRewritten;
  const needsMerge = !leavesOldHistory && (isLeftBehind || mustMerge(store, remote, tip, relation));
  return putOnTop(transaction, relation, parent, commits, {
    strategy: store.options.strategy,
    acceptsRewrite,
    mergeFrom: needsMerge ? remote : undefined,
  });
}
