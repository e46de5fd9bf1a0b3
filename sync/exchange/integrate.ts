import type { Strategy } from '../../merge/types.js';
import { type Relation, relate } from '../combine/relation.js';
import { type Merged, mergeHeads, replay } from '../combine/replay.js';
import { readRef } from '../git/refs.js';
import { guardAgainstMassDeletion } from '../guards/guard.js';
import { lostInRewrite, rewrittenError } from '../guards/rewrite.js';
import { keepUnseenValues } from '../guards/unseen-values.js';
import type { Transaction } from '../ledger/transaction.js';
import { FORMAT_PATH, isKnownFormat, notALedger } from '../records/format.js';
import type { Head, Tree } from '../records/tree.js';
import type { RecordSummary, StoredConflict } from '../records/types.js';
import { CommitWriter, type PlannedCommit } from '../store/commit-writer.js';
import { PreviewBranch } from '../store/preview-branch.js';
import { repairCommit } from '../store/repair-commit.js';
import type { Remote, Store } from '../store/store.js';
import { caseOf } from './integration-case.js';
import { joinFolders } from './join-folders.js';
import type { SyncOptions } from './types.js';

export interface Integration {
  relation: Relation;
  /** Our tree just before the remote's changes came in. */
  before: Tree;
  /** Set when both sides had commits. */
  merged?: Merged | undefined;
  /** What the user chose to keep from a mass deletion. */
  restored?: RecordSummary[];
  /** Our values that a rewritten remote replaced, with no sign that anyone had seen them. */
  unseen?: StoredConflict[] | undefined;
}

/** Both sides have passed the guards. */
interface Guarded extends Pick<Integration, 'relation' | 'before' | 'restored'> {
  /** Commits that the remote's side needs before ours go on top. */
  fixes: PlannedCommit[];
}

/** Brings the fetched tip into our branch, so that pushing it is a fast-forward. A safety stop changes nothing. */
export function integrateTip(
  transaction: Transaction,
  remote: Remote,
  tip: string | undefined,
  options: SyncOptions,
): Integration {
  const { store, branch } = transaction;
  const synced = readRef(store.repo, remote.syncedRef);
  const { relation, before, restored, fixes } = runGuards(transaction, remote, { tip, synced }, options);
  const integration: Integration = { relation, before, restored };
  const markSynced = synced === tip ? [] : [{ ref: remote.syncedRef, to: tip }];
  const replayOnTip = (commits: readonly PlannedCommit[]): Merged | undefined => {
    const theirs = { commit: tip, tree: store.treeAt(tip) };
    const { head, merged } = putOnTop(
      transaction,
      relation,
      theirs,
      commits,
      options.strategy ?? store.options.strategy,
    );
    branch.moveTo(head, 'sync', markSynced);
    return merged;
  };

  switch (caseOf(relation, tip)) {
    case 'branch missing': // Nobody has pushed yet, and our push makes the branch.
      break;

    case 'equal': // Both sides are at one commit.
    case 'ahead': // Only we have new commits.
      branch.moveTo(transaction.head, 'sync', markSynced);
      break;

    case 'behind': // Only the remote has new commits, so there is nothing to replay.
    case 'diverged': // Both have new commits.
    case 'unrelated': // Each side started a ledger of its own, so the merge has no base.
      integration.merged = replayOnTip(fixes);
      break;

    case 'rewritten': {
      // The remote lacks the commit that we last synced with, but the guard found all our records there.
      branch.keepHistory();
      store.notify({
        level: 'info',
        message: `The history of ${store.branch} on ${remote.name} was rewritten, but it still has every record. Going on; the old history is under refs/specledger/rewritten/.`,
      });
      const theirs = { commit: tip, tree: fixes.at(-1)?.tree ?? store.treeAt(tip) };
      const unseen = relation.base === undefined ? undefined : keepUnseenValues(store, relation.base, theirs);
      integration.unseen = unseen?.conflicts;
      integration.merged = replayOnTip(unseen ? [...fixes, unseen.commit] : fixes);
      break;
    }
  }
  return integration;
}

/**
 * Throws at a safety stop. Two things add a commit to our side, after which the sides are compared again:
 * the user's decision on our own mass deletion, and moving our issues to the remote's folder.
 */
function runGuards(
  transaction: Transaction,
  remote: Remote,
  { tip, synced }: Record<'tip' | 'synced', string | undefined>,
  options: SyncOptions,
): Guarded {
  const { store, branch } = transaction;
  let firstDecision: Pick<Guarded, 'before' | 'restored'> | undefined;
  for (;;) {
    const ours = transaction.head;
    const relation = relate(store.repo, { ours: ours.commit, remote: tip, synced });
    const base: Head = { commit: relation.base, tree: store.treeAt(relation.base) };
    if (tip === undefined) {
      refuseLossyRewrite(store, remote, relation, { commit: undefined, tree: store.emptyTree });
      return { relation, before: ours.tree, fixes: [] };
    }
    const { theirs, repairs } = checkRemote(store, tip, relation, ours.tree);
    refuseLossyRewrite(store, remote, relation, theirs);
    const { outgoing, incoming, restored } = guardAgainstMassDeletion(store, { base, ours, theirs }, options);
    if (outgoing) {
      firstDecision ??= { before: ours.tree, restored };
      branch.commit(outgoing);
      continue;
    }
    joinFolders(transaction, base.tree, theirs.tree);
    if (transaction.head !== ours) continue;
    const fixes = incoming ? [...repairs, incoming] : repairs;
    return { relation, fixes, ...(firstDecision ?? { before: ours.tree, restored }) };
  }
}

/** A squash that keeps every record passes. A rewind that drops one, or a deleted branch, needs `sl recover`. */
function refuseLossyRewrite(store: Store, remote: Remote, { isRewritten, base }: Relation, theirs: Head): void {
  if (!isRewritten || base === undefined) return;
  const isLedger = store.treeAt(theirs.commit).entries.has(FORMAT_PATH);
  const lost = lostInRewrite(store, base, theirs);
  if (lost.length > 0 || !isLedger) throw rewrittenError(store, remote, lost, theirs.commit === undefined);
}

/** The remote is untrusted: it must be a ledger in a format that we know, and what is broken in it is repaired. */
export function checkRemote(
  store: Store,
  tip: string,
  { base, isRewritten }: Pick<Relation, 'base' | 'isRewritten'>,
  good: Tree,
): { theirs: Head; repairs: PlannedCommit[] } {
  const tree = store.treeAt(tip);
  if (tip === base) return { theirs: { commit: tip, tree }, repairs: [] };
  if (!isKnownFormat(tree.bytes(FORMAT_PATH), store.branch) && base === undefined && !isRewritten)
    throw notALedger(store.branch);
  const repair = repairCommit(store, tip, tree, { good, previous: store.treeAt(base) });
  return { theirs: { commit: tip, tree: repair?.tree ?? tree }, repairs: repair ? [repair] : [] };
}

/** The remote's history, then the commits that repair it, then ours. */
export function putOnTop(
  transaction: Transaction,
  relation: Relation,
  tip: Head,
  fixes: readonly PlannedCommit[],
  strategy: Strategy,
  acceptsRewrite = false,
): { head: Head; merged?: Merged } {
  const { store, head: ours } = transaction;
  const theirs = { commit: tip.commit, tree: fixes.at(-1)?.tree ?? tip.tree };
  const { base, hasChangesFromGit } = relation;
  const sides = { base, ours, theirs, strategy, acceptsRewrite, hasChangesFromGit };
  if (transaction.branch instanceof PreviewBranch) {
    // A preview has no commits to replay. One merge of the tips gives the same tree.
    const merged =
      ours.tree.changedPaths(store.treeAt(relation.base)).length > 0 ? mergeHeads(store, sides) : undefined;
    return { head: { commit: tip.commit, tree: (merged ?? theirs).tree }, merged };
  }
  const writer = new CommitWriter(store, tip);
  for (const fix of fixes) writer.add(fix);
  const merged = relation.unpublished.length > 0 ? replay(store, sides, relation.unpublished, writer) : undefined;
  return { head: writer.finish(), merged };
}
