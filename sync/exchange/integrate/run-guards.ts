// The checks that both sides pass before a sync joins them.
import { guardAgainstMassDeletion } from '../../guards/mass-deletion-guard.js';
import { ConfirmedDeletions, vanishedRecords } from '../../guards/mass-deletion.js';
import { lostInRewrite, rewrittenError } from '../../guards/rewrite.js';
import { rewrittenSides } from '../../guards/rewritten-sides.js';
import type { Transaction } from '../../ledger/transaction.js';
import { TOMBSTONES } from '../../records/bookkeeping.js';
import { FORMAT_PATH, isKnownFormat, notALedger } from '../../records/format.js';
import { activeTombstone } from '../../records/tombstones.js';
import type { Head, Tree } from '../../records/tree.js';
import type { RecordSummary } from '../../records/types.js';
import { commitMessage, type PlannedCommit } from '../../store/commit-writer.js';
import type { Relation } from '../../store/relation.js';
import { repairCommit } from '../../store/repair-commit.js';
import type { Remote, Store } from '../../store/store.js';
import { otherMarks } from './shared-commits.js';
import { relateForMerge } from './join-tips.js';
import type { SyncOptions } from '../types.js';

export interface Guarded {
  relation: Relation;
  /** Our tree just before the remote's changes come in. */
  before: Tree;
  /** What the user chose to keep from a mass deletion. */
  restored?: RecordSummary[];
  /** Commits that the remote's side needs before ours go on top. */
  fixes: PlannedCommit[];
}

/**
 * Throws at a safety stop. Two things add a commit to our side, after which the sides are compared again:
 * the user's decision on our own mass deletion, and moving our issues to the remote's folder.
 */
export function runGuards(
  transaction: Transaction,
  remote: Remote,
  tip: string | undefined,
  options: SyncOptions,
): Guarded {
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

/** Two clones with different `artifact_path`s may each have made their first issues. The published folder stays. */
function joinFolders({ store, branch }: Transaction, base: Tree, theirs: Tree): void {
  const { tree } = branch.head;
  const moves = store.schema.movesToJoin(tree.entries.keys(), theirs.entries.keys());
  if (moves.size === 0 || [...moves.keys()].some((path) => base.entries.has(path))) return;
  const moved = tree.with(
    [...moves].flatMap(([from, to]) => [[from, undefined] as const, [to, tree.entries.get(from)] as const]),
  );
  branch.commit({ tree: moved, message: commitMessage("Move the issues to the remote's folder") });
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
