import { commonBase } from '../../combine/common-base.js';
import { type Merged, mergeHeads, type MergeSides } from '../../combine/replay.js';
import { guardAgainstMassDeletion } from '../../guards/mass-deletion-guard.js';
import type { Transaction } from '../../ledger/transaction.js';
import type { Tree } from '../../records/tree.js';
import type { RecordSummary } from '../../records/types.js';
import { commitMessage, writeCommits } from '../../store/commit-writer.js';
import { MAIN } from '../../store/data-branches.js';
import { droppedHistories } from '../../store/dropped-history.js';
import { DATA_BRANCH_TRAILER } from '../../store/versions/merge-versions.js';
import { PreviewBranch } from '../../store/preview-branch.js';
import type { Store } from '../../store/store.js';
import { checkRemote } from './run-guards.js';
import type { SyncOptions } from '../types.js';

export interface MergeOtherOptions extends Pick<SyncOptions, 'strategy' | 'massDeletion' | 'dryRun'> {
  subject: string;
}

export interface MergedOther {
  before: Tree;
  /** `undefined` if our head had the other commit already. */
  merged: Merged | undefined;
  restored: RecordSummary[];
}

/** Merges another head into ours with a merge commit, by the rules and guards of a sync. A safety stop changes nothing. */
export function mergeOther(transaction: Transaction, other: string, options: MergeOtherOptions): MergedOther {
  const { store, branch } = transaction;
  branch.ensureStarted();
  branch.seal();
  const before = transaction.head;
  const base = before.commit === undefined ? undefined : baseWithDataBranch(store, before.commit, other);
  if (base === other) return { before: before.tree, merged: undefined, restored: [] };

  const checked = checkRemote(store, other, { base, isRewritten: false }, before.tree);
  // The other head hands its changes over, as a clone does in a sync. So its deletions are the outgoing ones.
  const sides = { base: { commit: base, tree: store.treeAt(base) }, ours: checked.theirs, theirs: before };
  const { outgoing, incoming, restored } = guardAgainstMassDeletion(store, sides, options);
  if (incoming) branch.commit(incoming);
  const fixes = outgoing ? [...checked.repairs, outgoing] : checked.repairs;
  const ours = transaction.head;
  const theirs = { commit: other, tree: fixes.at(-1)?.tree ?? checked.theirs.tree };
  const merged = mergeKeepingMainIds(store, {
    base,
    ours,
    theirs,
    strategy: options.strategy ?? store.options.strategy,
    // A data branch starts from another, so only a squash can have parted them.
    hasLostHistory: base === undefined,
  });

  const fixed =
    branch instanceof PreviewBranch ? theirs : writeCommits(store, { commit: other, tree: store.treeAt(other) }, fixes);
  const message = commitMessage(options.subject, DATA_BRANCH_TRAILER);
  branch.commit({ tree: merged.tree, message, merges: [fixed.commit ?? other] }, { isUndoable: true });
  return { before: before.tree, merged, restored };
}

/** A data branch may start in a history that main has left. What main did since counts from there. */
function baseWithDataBranch(store: Store, ours: string, other: string): string | undefined {
  const main = store.onDataBranch(MAIN);
  const dropped = droppedHistories(main).map(({ tip }) => tip);
  if (store.isMain) return commonBase(store, ours, other, dropped);
  return dropped.length > 0 && other === main.tip()
    ? commonBase(store, other, ours, dropped)
    : commonBase(store, ours, other);
}

const FLIPPED = { ours: 'theirs', theirs: 'ours', newest: 'newest', manual: 'manual' } as const;

/** When two records have one id, a merge renames ours. But main's may be published, so then the sides change places. */
function mergeKeepingMainIds(store: Store, sides: MergeSides): Merged {
  const merged = mergeHeads(store, sides);
  if (!store.isMain || merged.renamed.length === 0) return merged;
  return mergeHeads(store, { ...sides, ours: sides.theirs, theirs: sides.ours, strategy: FLIPPED[sides.strategy] });
}
