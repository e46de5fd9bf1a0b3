// Ways out of a remote that was rewritten or deleted. Each says first what it would drop, and saves both tips so that
// it can be undone. docs/recovery.md describes them.
import { LedgerError } from '../../merge/error.js';
import { listCommits } from '../git/commits.js';
import { updateRefs } from '../git/refs.js';
import type { Ledger } from '../ledger/ledger.js';
import type { Remote } from '../store/store.js';
import { CONFLICTS } from '../records/bookkeeping.js';
import { commitMessage, writeCommits } from '../store/commit-writer.js';
import type { Head } from '../records/tree.js';
import type { RecordSummary } from '../records/types.js';
import { refuseSecrets } from '../guards/secrets.js';
import type { RecoveryMode } from '../guards/types.js';
import type { RecoveryPlan, RecoveryResult } from './types.js';
import { addToBackup, saveBackup } from '../store/backups.js';
import { putOnTop } from '../exchange/integrate/join-tips.js';
import { acceptDropped, backUpDropped, keepDropped, noteDropped } from '../store/dropped-history.js';
import { SQUASH_TRAILER, withTrailers } from '../store/versions/sources.js';
import { onlyWarn } from '../store/only-warn.js';
import { lacksOurMarks } from '../store/purge-notes.js';
import {
  backupLabel,
  pushWithLease,
  type RecoverOptions,
  requireConfirmation,
  requirePushing,
  requireRemote,
} from './precautions.js';
import { refuseUnpurged, tryToFollow } from './purge/follow.js';
import { RecoveryState, type StartingPoint } from './recovery-plan.js';
import type { Merged } from '../combine/replay.js';
import type { Report } from '../exchange/report.js';
import { checkAtPushUrl, fetchTip } from '../exchange/status.js';
import { type RunOptions, sync } from '../exchange/sync.js';
import { noteAbandonedHistory } from '../exchange/abandoned-history.js';
import { squash } from '../exchange/unpublished.js';
import { commitsBetween } from '../store/versions/record-history.js';
import { refuseWaiting } from '../exchange/waiting.js';
import { type Transport, withTransport } from '../exchange/remote/transport.js';

export async function planRecovery(ledger: Ledger, chosen: Remote | undefined): Promise<RecoveryPlan> {
  const remote = requireRemote(chosen);
  const tip = await withTransport(ledger.store, remote, undefined, async (transport) =>
    afterPurges(ledger, transport, await fetchTip(transport)),
  );
  return ledger.locked((transaction) => new RecoveryState(transaction, remote, tip).plan(), { purpose: 'read' });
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
    const tip = await afterPurges(ledger, transport, await checkAtPushUrl(transport, fetched.tip));
    if (mode === 'merge' && tip !== undefined && lacksOurMarks(ledger.store, ledger.store.treeAt(tip)))
      refuseUnpurged(transport, tip);
    const { commit, ...applied } = await ledger.locked(
      (transaction) => {
        transaction.branch.ensureStarted();
        transaction.branch.seal();
        return applyLocally(new RecoveryState(transaction, remote, tip), mode, options, report);
      },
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
  const { push, beforePush } = options;
  const report = await sync(ledger, remote, {
    push,
    beforePush,
    afterFetch,
    keepsDroppedHistory: mode === 'merge',
  }).catch((error: unknown) => {
    throw mode === 'merge' && !options.squash ? withSquashHint(error) : error;
  });
  if (!goesOnToSync) return result;
  onlyWarn(ledger.store, 'The recovery is done, but its backup lacks the result.', () =>
    addToBackup(ledger.store.repo, result.backup, { result: report.commit ?? undefined }),
  );
  return { ...result, sync: report };
}

/** A purge looks like a rewrite, and keeping both sides of it would publish the text again. */
async function afterPurges(ledger: Ledger, transport: Transport, tip: string | undefined): Promise<string | undefined> {
  if (tip !== undefined) await tryToFollow(ledger, transport, tip);
  return tip;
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
    refuseWaiting(transaction);
    if (transaction.head.commit !== undefined) refuseSecrets(store, transaction.head.commit, tip);
    options.beforePush?.(store.treeAt(tip), transaction.head.tree);
  }
  const backup = saveBackup(store, backupLabel(store, remote, mode), {
    local: transaction.head.commit,
    remote: tip,
    synced,
  });
  backUpDropped(store);
  const before = transaction.head.tree;
  const { head, merged } = mode === 'force-push' ? { head: transaction.head, merged: [] } : resultOf(state, mode);
  // A squash publishes the records, and none of their history.
  const keepsHistory = mode === 'force-push' || (mode === 'merge' && !options.squash);
  if (mode === 'accept-rewrite' || mode === 'reset-to-remote') noteAbandonedHistory(store, remote);
  if (!keepsHistory && relation.isRewritten && synced !== undefined)
    noteDropped(store, { remote: remote.name, tip: synced, unseen: [] }, tip);
  if (mode !== 'force-push') {
    // With no mark, what the tracking ref has held would count as synced.
    const marks = tip === undefined ? [remote.syncedRef, remote.trackingRef] : [remote.syncedRef];
    branch.moveTo(
      head,
      `recover --${mode}`,
      marks.map((ref) => ({ ref, to: tip })),
    );
    for (const merge of merged) report.addMerge(merge);
    report.addIntegration({ relation, before }, head.tree, store.treeAt(tip));
  }
  if (options.squash) squashOnRemote(state);
  const { commit } = transaction.head;
  if (commit === undefined) throw new Error('A recovery left the ledger without a commit.');
  if (keepsHistory) keepDropped(store, commit, tip === undefined ? [] : [tip]);
  acceptDropped(store);
  addToBackup(store.repo, backup, { result: commit });
  return { backup, dropped, commit };
}

/** Also the commits that a data branch or another remote has, since a merge with them is what the host refuses. */
function squashOnRemote({ transaction, remote, tip }: RecoveryState): void {
  const { store, head } = transaction;
  if (head.commit === undefined || head.commit === tip) return;
  noteAbandonedHistory(store, remote);
  noteDropped(store, { remote: remote.name, tip: head.commit, unseen: [] }, tip);
  squash(transaction, listCommits(store.repo, commitsBetween(tip, head.commit)));
}

function withSquashHint(error: unknown): unknown {
  if (!(error instanceof LedgerError) || error.code !== 'PUSH_REFUSED' || error.hint.includes('--merge --squash'))
    return error;
  const hint = `${error.hint}\nIf the host demands a linear history, run \`sl recover --merge --squash\`.`;
  return new LedgerError(error.code, error.message, hint, error.details);
}

interface Result {
  head: Head;
  merged: Merged[];
}

function resultOf(state: RecoveryState, mode: Exclude<RecoveryMode, 'force-push'>): Result {
  const { store } = state.transaction;
  const write = ({ parent, commits }: StartingPoint): Head => writeCommits(store, parent, commits);
  if (mode === 'reset-to-remote') return { head: write(state.remoteAsItIs), merged: [] };
  if (mode === 'accept-rewrite') return acceptRewrite(state);
  const parted = state.hasParted ? state.joinParted() : undefined;
  const joined = parted ? { ...parted, head: write(parted) } : replayOn(state, state.remoteWithAbsent, false);
  const undecided = state.joinUndecided(joined.head);
  return { head: write(undecided), merged: [...joined.merged, ...undecided.merged] };
}

/** If our changes carry dropped text, so do their commits. Then one commit has what remains of them. */
function acceptRewrite(state: RecoveryState): Result {
  const { parent, commits } = state.remoteAsItIs;
  const replayed = replayOn(state, state.remoteAsItIs, true);
  const tree = state.withoutDroppedText(replayed.head.tree);
  if (tree === replayed.head.tree) return replayed;
  const message = withTrailers(commitMessage('Add the unpublished changes from before a rewrite'), [SQUASH_TRAILER]);
  const merged = replayed.merged.map((merge) => ({
    ...merge,
    conflicts: merge.conflicts.filter(({ id }) => tree.find(CONFLICTS, id)),
  }));
  return { head: writeCommits(state.transaction.store, parent, [...commits, { tree, message }]), merged };
}

/** Our unpublished changes on top of the remote, as in a sync. */
function replayOn(state: RecoveryState, { parent, commits }: StartingPoint, acceptsRewrite: boolean): Result {
  const { transaction, relation, remote, tip } = state;
  const { store, head: ours } = transaction;
  const leavesOldHistory = acceptsRewrite && state.droppedTips.length > 0;
  const isAhead = tip === relation.base && commits.every(({ tree }) => tree.changedPaths(parent.tree).length === 0);
  if (isAhead && !leavesOldHistory) return { head: ours, merged: [] };
  const { head, merged } = putOnTop(transaction, {
    remote,
    relation,
    tip: parent,
    fixes: commits,
    strategy: store.options.strategy,
    acceptsRewrite,
    by: leavesOldHistory ? 'replay' : state.hasParted ? 'merge' : undefined,
  });
  return { head, merged: merged ? [merged] : [] };
}
