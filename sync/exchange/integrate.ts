import type { Strategy } from '../../merge/types.js';
import { readRef } from '../git/refs.js';
import type { Store, Remote } from '../store/store.js';
import type { Transaction } from '../ledger/transaction.js';
import { CommitWriter, type PlannedCommit } from '../store/commit-writer.js';
import { FORMAT_PATH, isKnownFormat, notALedger } from '../records/format.js';
import { repairCommit } from '../store/repair-commit.js';
import type { Head, Tree } from '../records/tree.js';
import type { RecordSummary, StoredConflict } from '../records/types.js';
import type { SyncOptions } from './types.js';
import { keepRewritten } from '../store/backups.js';
import { guardAgainstMassDeletion } from '../guards/guard.js';
import { joinFolders } from './join-folders.js';
import { type Relation, relate } from '../combine/relation.js';
import { type Merged, mergeHeads, replay } from '../combine/replay.js';
import { lostInRewrite, rewrittenError } from '../guards/rewrite.js';
import { keepUnseenValues } from '../guards/unseen-values.js';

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

/** Brings the fetched tip into our branch, so that pushing it is a fast-forward. A safety stop changes nothing. */
export function integrate(
  transaction: Transaction,
  remote: Remote,
  tip: string | undefined,
  options: SyncOptions,
): Integration {
  const { store, branch, head: ours } = transaction;
  const synced = readRef(store.repo, remote.syncedRef);
  const relation = relate(store.repo, { ours: ours.commit, remote: tip, synced });
  const base: Head = { commit: relation.base, tree: store.treeAt(relation.base) };
  if (tip === undefined) {
    if (relation.isRewritten)
      throw rewrittenError(
        store,
        remote,
        lostInRewrite(store, relation.base ?? '', { commit: undefined, tree: store.emptyTree }),
        true,
      );
    return { relation, before: ours.tree };
  }
  const { theirs, repairs } = checkRemote(store, tip, relation, ours.tree);
  const verdict = guardAgainstMassDeletion(
    store,
    { base, ours, theirs: checkRewrite(store, remote, relation, theirs) },
    options,
  );
  if (verdict.outgoing) {
    branch.commit(verdict.outgoing);
    return { ...integrate(transaction, remote, tip, options), before: ours.tree, restored: verdict.restored };
  }
  joinFolders(transaction, base.tree, theirs.tree);
  if (transaction.head !== ours) return integrate(transaction, remote, tip, options);
  if (relation.isRewritten) {
    if (!branch.isInMemory) keepRewritten(store.repo, ours.commit);
    store.notify({
      level: 'info',
      message: `The history of ${store.branch} on ${remote.name} was rewritten, but it still has every record. Going on; the old history is under refs/specledger/rewritten/.`,
    });
  }
  const markSynced = synced === tip ? [] : [{ ref: remote.syncedRef, to: tip }];
  if (tip === relation.base) {
    branch.moveTo(ours, 'sync', markSynced);
    return { relation, before: ours.tree };
  }
  const fixes = [...repairs, ...(verdict.incoming ? [verdict.incoming] : [])];
  const unseen =
    relation.isRewritten && relation.base !== undefined
      ? keepUnseenValues(store, relation.base, { commit: tip, tree: fixes.at(-1)?.tree ?? theirs.tree })
      : undefined;
  if (unseen) fixes.push(unseen.commit);
  const { head, merged } = putOnTop(
    transaction,
    relation,
    { commit: tip, tree: store.treeAt(tip) },
    fixes,
    options.strategy ?? store.options.strategy,
  );
  branch.moveTo(head, 'sync', markSynced);
  return { relation, before: ours.tree, merged, restored: verdict.restored, unseen: unseen?.conflicts };
}

/** The remote is untrusted: it must be a ledger in a format that we know, and what is broken in it is mended. */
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

function checkRewrite(store: Store, remote: Remote, { isRewritten, base = '' }: Relation, theirs: Head): Head {
  if (!isRewritten) return theirs;
  const tree = store.treeAt(theirs.commit);
  const lost = lostInRewrite(store, base, theirs);
  if (lost.length > 0 || !tree.entries.has(FORMAT_PATH)) throw rewrittenError(store, remote, lost, false);
  return theirs;
}

/** The remote's history, then the commits that mend it, then ours. */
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
  const sides = { base: relation.base, ours, theirs, strategy, acceptsRewrite };
  if (transaction.branch.isInMemory) {
    const merged =
      ours.tree.changedPaths(store.treeAt(relation.base)).length > 0 ? mergeHeads(store, sides) : undefined;
    return { head: { commit: tip.commit, tree: (merged ?? theirs).tree }, merged };
  }
  const writer = new CommitWriter(store, tip);
  for (const fix of fixes) writer.add(fix);
  const merged = relation.unpublished.length > 0 ? replay(store, sides, relation.unpublished, writer) : undefined;
  return { head: writer.finish(), merged };
}
