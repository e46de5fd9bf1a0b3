import type { Strategy } from '../../merge/types.js';
import { commonBase } from '../combine/common-base.js';
import { type Relation, relate } from '../store/relation.js';
import { type Merged, mergeHeads, replay } from '../combine/replay.js';
import { isMerge } from '../git/commits.js';
import { readRef } from '../git/refs.js';
import { guardAgainstMassDeletion } from '../guards/guard.js';
import { ConfirmedDeletions, vanishedRecords } from '../guards/mass-deletion.js';
import { lostInRewrite, rewrittenError } from '../guards/rewrite.js';
import { withoutDroppedText, withoutDroppedTitles } from '../guards/dropped-text.js';
import { rewrittenSides } from '../guards/rewritten-sides.js';
import { findUnseenValues } from '../guards/unseen-values.js';
import type { Transaction } from '../ledger/transaction.js';
import { TOMBSTONES } from '../records/bookkeeping.js';
import { FORMAT_PATH, isKnownFormat, notALedger } from '../records/format.js';
import { activeTombstone } from '../records/tombstones.js';
import type { Head, Tree } from '../records/tree.js';
import type { RecordSummary, UnseenValues } from '../records/types.js';
import { commitMessage, CommitWriter, type PlannedCommit } from '../store/commit-writer.js';
import { noteDropped } from '../store/dropped-history.js';
import { lastSynced } from '../store/last-synced.js';
import { PreviewBranch } from '../store/preview-branch.js';
import { repairCommit } from '../store/repair-commit.js';
import { markedAsSquash } from '../store/sources.js';
import type { Remote, Store } from '../store/store.js';
import { noticeOfUnseen } from './dropped-history.js';
import { isHeldElsewhere, otherMarks } from './held-elsewhere.js';
import { noteLeavingHistory, refuseLeftHistory } from './left-history.js';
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
  /** Set when we followed a rewrite. */
  unseen?: UnseenValues[];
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
  refuseLeftHistory(store, remote, tip);
  const { relation, before, restored, fixes } = runGuards(transaction, remote, tip, options);
  const integration: Integration = { relation, before, restored };
  const markSynced = synced === tip ? [] : [{ ref: remote.syncedRef, to: tip }];
  const joinTip = (): { head: Head; merged?: Merged } =>
    putOnTop(transaction, relation, { commit: tip, tree: store.treeAt(tip) }, fixes, {
      strategy: options.strategy ?? store.options.strategy,
      mergeFrom: !relation.isRewritten && mustMerge(store, remote, tip, relation) ? remote : undefined,
    });
  const adopt = ({ head, merged }: { head: Head; merged?: Merged }): void => {
    branch.moveTo(head, 'sync', markSynced);
    integration.merged = merged;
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
      adopt(joinTip());
      break;

    case 'rewritten': {
      // The remote lacks the commit that we last synced with, but the guard found all our records there.
      const [joined, dropped] = [joinTip(), relation.base ?? ''];
      const sides = rewrittenSides(store, dropped, { commit: tip, tree: fixes.at(-1)?.tree ?? store.treeAt(tip) });
      const { carriers } = withoutDroppedText(sides, joined.head.tree);
      if (carriers.length > 0) throw rewrittenError(store, remote, carriers, false);
      integration.unseen = findUnseenValues(sides);
      store.notify({
        level: 'info',
        message: `The history of ${store.branch} on ${remote.name} was rewritten, but it still has every record. Going on; the old history is under refs/specledger/rewritten/.`,
      });
      if (integration.unseen.length > 0) store.notify(noticeOfUnseen(integration.unseen));
      branch.keepHistory();
      if (!options.dryRun) {
        noteLeavingHistory(store, remote);
        noteDropped(store, { remote: remote.name, tip: dropped, unseen: integration.unseen }, tip);
      }
      adopt(joined);
      break;
    }
  }
  return integration;
}

/**
 * Throws at a safety stop. Two things add a commit to our side, after which the sides are compared again:
 * the user's decision on our own mass deletion, and moving our issues to the remote's folder.
 */
function runGuards(transaction: Transaction, remote: Remote, tip: string | undefined, options: SyncOptions): Guarded {
  const { store, branch } = transaction;
  let firstDecision: Pick<Guarded, 'before' | 'restored'> | undefined;
  for (;;) {
    const ours = transaction.head;
    const relation = relateForMerge(transaction, remote, tip);
    const base: Head = { commit: relation.base, tree: store.treeAt(relation.base) };
    if (tip === undefined) {
      refuseLossyRewrite(store, remote, relation, { commit: undefined, tree: store.emptyTree });
      return { relation, before: ours.tree, fixes: [] };
    }
    const { theirs, repairs } = checkRemote(store, tip, relation, ours.tree);
    refuseLossyRewrite(store, remote, relation, theirs);
    confirmPublishedDeletions(store, remote, theirs.tree, base.tree, ours.tree);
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

/** How the sides stand, with the base that a merge of them needs. */
export function relateForMerge({ store, head }: Transaction, remote: Remote, tip: string | undefined): Relation {
  const relation = relate(store.repo, { ours: head.commit, remote: tip, synced: lastSynced(store, remote) });
  if (head.commit === undefined || tip === undefined) return relation;
  // What another remote has may be in the rewritten history too, though no merge brought it here.
  if (relation.isRewritten)
    return {
      ...relation,
      hasMerges: relation.hasMerges || isHeldElsewhere(store, remote, relation.base, relation.unpublished.length),
    };
  const mayHaveTwoBases = relation.remoteAhead > 0 && relation.unpublished.some(isMerge);
  return mayHaveTwoBases ? { ...relation, base: commonBase(store, head.commit, tip) } : relation;
}

/** A replay would flatten a merge, or make copies of commits that something else has. */
export function mustMerge(
  store: Store,
  remote: Remote,
  tip: string | undefined,
  { localAhead, unpublished }: Relation,
): boolean {
  return localAhead > 0 && (unpublished.some(isMerge) || isHeldElsewhere(store, remote, tip, localAhead));
}

/** A deletion whose tombstone another remote has was confirmed on its way there, and nobody is asked twice. */
function confirmPublishedDeletions(store: Store, remote: Remote, theirs: Tree, base: Tree, ours: Tree): void {
  if (base.changedPaths(ours).every((path) => ours.tableAt(path) !== TOMBSTONES)) return;
  const published = otherMarks(store, remote).map((mark) => store.treeAt(mark));
  if (published.length === 0) return;
  const confirmed = vanishedRecords(theirs, ours).filter(({ table, placed }) =>
    published.some((tree) => activeTombstone(tree, table, placed.row.id)),
  );
  new ConfirmedDeletions(store).add(confirmed);
}

/** A squash that keeps every record passes. A rewind that drops one, or a deleted branch, needs `sl recover`. */
function refuseLossyRewrite(store: Store, remote: Remote, { isRewritten, base }: Relation, theirs: Head): void {
  if (!isRewritten || base === undefined) return;
  const isLedger = store.treeAt(theirs.commit).entries.has(FORMAT_PATH);
  const lost = lostInRewrite(rewrittenSides(store, base, theirs));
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

interface Joining {
  strategy: Strategy;
  acceptsRewrite?: boolean;
  /** Set to keep our commits as they are, and join them to this remote's with a merge commit. */
  mergeFrom?: Remote | undefined;
}

/** The remote's history, then the commits that repair it, then ours. */
export function putOnTop(
  transaction: Transaction,
  relation: Relation,
  tip: Head,
  fixes: readonly PlannedCommit[],
  { strategy, acceptsRewrite = false, mergeFrom }: Joining,
): { head: Head; merged?: Merged } {
  const { store, head: ours } = transaction;
  const theirs = { commit: tip.commit, tree: fixes.at(-1)?.tree ?? tip.tree };
  const { base, hasCopiedChanges, hasMerges, isRewritten } = relation;
  const sides = { base, ours, theirs, strategy, acceptsRewrite, hasCopiedChanges, hasMerges, isRewritten };
  if (transaction.branch instanceof PreviewBranch) {
    // A preview has no commits to replay. One merge of the tips gives the same tree.
    const merged =
      ours.tree.changedPaths(store.treeAt(relation.base)).length > 0 ? mergeHeads(store, sides) : undefined;
    return { head: { commit: tip.commit, tree: (merged ?? theirs).tree }, merged };
  }
  const writer = new CommitWriter(store, tip);
  for (const fix of fixes) writer.add(fix);
  if (mergeFrom && ours.commit !== undefined) {
    const merged = mergeHeads(store, { ...sides, hasMerges: true });
    writer.add({ tree: merged.tree, message: commitMessage(`Merge with ${mergeFrom.name}`), merges: [ours.commit] });
    return { head: writer.finish(), merged };
  }
  // After a rewrite even a merge is replayed. The commits before it may not build on the base, so it stands for them.
  const commits = relation.unpublished.slice(Math.max(0, relation.unpublished.findLastIndex(isMerge)));
  const replayed = isRewritten && base ? withoutDroppedTitles(rewrittenSides(store, base, theirs), commits) : commits;
  const marked = replayed.map((commit) => (isMerge(commit) ? markedAsSquash(commit) : commit));
  const merged = commits.length > 0 ? replay(store, sides, marked, writer) : undefined;
  return { head: writer.finish(), merged };
}
