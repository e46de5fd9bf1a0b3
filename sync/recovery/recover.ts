// Ways out of a remote that was rewritten or deleted. Each says first what it would drop, and saves both tips so that
// it can be undone. docs/recovery.md describes them.
import { LedgerError } from '../../merge/error.js';
import { readRef, updateRefs } from '../git/refs.js';
import type { Ledger } from '../ledger/ledger.js';
import type { Remote, Store } from '../store/store.js';
import type { Transaction } from '../ledger/transaction.js';
import { writeCommits } from '../store/commit-writer.js';
import { listLines, summarizeDiff } from '../records/tree-diff.js';
import type { Head } from '../records/tree.js';
import type { RecordSummary } from '../records/types.js';
import { RECOVERY_MODES, type RecoveryMode } from '../guards/types.js';
import type { RecoveryPlan, RecoveryResult } from './types.js';
import { addToBackup, latestBackup, saveBackup } from '../store/backups.js';
import { mustMerge, putOnTop } from '../exchange/integrate.js';
import { onlyWarn } from '../store/only-warn.js';
import { pushCommit } from '../exchange/push.js';
import { type StartingPoint, RecoveryState } from './recovery-plan.js';
import { forgetRefusal } from '../exchange/refusal.js';
import type { Merged } from '../combine/replay.js';
import type { Report } from '../exchange/report.js';
import { checkAtPushUrl, fetchTip } from '../exchange/status.js';
import { type RunOptions, sync } from '../exchange/sync.js';
import { leftBehindOn, noteLeavingHistory } from '../exchange/left-history.js';
import { refuseWaiting } from '../exchange/waiting.js';
import { type Transport, withTransport } from '../exchange/transport.js';

export interface RecoverOptions extends Pick<RunOptions, 'push' | 'beforePush'> {
  /** Needed when the way out drops records. */
  confirmed?: boolean | undefined;
  /** The drops that a person saw and agreed to. Any other needs asking again. */
  agreedDrops?: readonly RecordSummary[] | undefined;
}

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
        transaction.branch.moveTo({ commit: target, tree: ledger.store.treeAt(target) }, 'undo a recovery', [
          { ref: remote.syncedRef, to: last.synced },
        ]);
        return { mode: 'undo', backup, dropped, sync: null };
      },
      { purpose: 'write' },
    );
  });
}

export function describeDrop({ id, title, change }: RecordSummary): string {
  const what = { added: 'comes back', modified: 'loses edits', deleted: 'is dropped' }[change];
  return `${[id, title].filter(Boolean).join('  ')}  (${what})`;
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

/** A backup's name says which remote it is of, unless that is the main one. */
function backupLabel(store: Store, remote: Remote, mode: RecoveryResult['mode']): string {
  return remote.name === store.remote()?.name ? mode : `at-${remote.syncedRef.split('/').at(-2)}-${mode}`;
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

function requireConfirmation(
  mode: RecoveryResult['mode'],
  drops: RecordSummary[],
  { confirmed, agreedDrops = [] }: RecoverOptions,
): RecordSummary[] {
  const keyOf = ({ table, id, change }: RecordSummary): string => `${table}/${id}/${change}`;
  const agreed = new Set(agreedDrops.map(keyOf));
  if (confirmed || drops.every((drop) => agreed.has(keyOf(drop)))) return drops;
  const message = `\`sl recover --${mode}\` would drop changes to ${drops.length === 1 ? '1 record' : `${drops.length} records`}:${listLines(drops, describeDrop)}`;
  throw new LedgerError(
    'CONFIRMATION_NEEDED',
    message,
    `Nothing was changed. Run \`sl recover --${mode} --yes\` to go on.`,
    { records: drops },
  );
}

function requirePushing(mode: RecoveryResult['mode'], options: RecoverOptions): void {
  if (options.push !== false) return;
  throw new LedgerError(
    'RULE_BROKEN',
    `\`sl recover --${mode}\` must push, and the setting no-push is on. Nothing was changed.`,
    'Unset it, then run the command again.',
  );
}

async function pushWithLease(transport: Transport, commit: string, expected: string | undefined): Promise<void> {
  const { outcome } = await pushCommit(transport, { commit, onto: expected, isForced: true });
  if (outcome === 'accepted') return forgetRefusal(transport.store, transport.remote.name);
  throw new LedgerError(
    'PUSH_REFUSED',
    'Someone pushed to the remote in the meantime, so it was not replaced.',
    'Run `sl recover` to see the new state.',
  );
}

function requireRemote(remote: Remote | undefined): Remote {
  if (remote) return remote;
  throw new LedgerError(
    'NOT_FOUND',
    'The ledger has no remote, so there is nothing to recover from.',
    'To undo a local change, use `sl revert` or `sl restore`.',
  );
}
