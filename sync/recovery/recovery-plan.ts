import { withFormatMarker } from '../store/branch.js';
import { isAncestor } from '../git/commits.js';
import { readRef } from '../git/refs.js';
import type { Remote, Store } from '../store/store.js';
import type { Transaction } from '../ledger/transaction.js';
import { commitMessage, type PlannedCommit } from '../store/commit-writer.js';
import { RecordHistory } from '../store/record-history.js';
import { REPEAT_TRAILER } from '../store/sources.js';
import { summarize, summarizeDiff } from '../records/tree-diff.js';
import type { Head, Tree } from '../records/tree.js';
import { type RecordSummary } from '../records/types.js';
import { RECOVERY_MODES, type RecoveryMode } from '../guards/types.js';
import { type RecoveryPlan } from './types.js';
import { checkRemote, relateForMerge } from '../exchange/integrate.js';
import { leftBehindOn } from '../exchange/left-history.js';
import { commonBase } from '../combine/common-base.js';
import { isDiverged, type Relation } from '../combine/relation.js';
import { type Merged, mergeHeads } from '../combine/replay.js';
import { lostInRewrite } from '../guards/rewrite.js';

/** Where a way out starts from: a commit, and the commits to add before any of ours. */
export interface StartingPoint {
  parent: Head;
  commits: PlannedCommit[];
  /** Set when the commits come from a merge. */
  merged?: Merged;
}

/** Both sides after a rewrite or a divergence, and what each way out would make of them. */
export class RecoveryState {
  readonly #results = new Map<RecoveryMode, Tree>();

  private constructor(
    readonly transaction: Transaction,
    readonly remote: Remote,
    readonly tip: string | undefined,
    readonly synced: string | undefined,
    readonly relation: Relation,
    readonly remoteAsItIs: StartingPoint,
    /** The remote with all that we had synced brought back. */
    readonly everything: StartingPoint,
  ) {}

  /** Compares the two sides, and writes nothing. */
  static read(transaction: Transaction, remote: Remote, tip: string | undefined): RecoveryState {
    const { store } = transaction;
    const synced = readRef(store.repo, remote.syncedRef);
    const relation = relateForMerge(transaction, remote, tip);
    const remoteAsItIs = startFromRemote(transaction, relation, tip);
    // A remote that we left behind has lost nothing.
    const isWhole = leftBehindOn(store, remote, tip) !== undefined;
    const everything = isWhole ? remoteAsItIs : withAllThatWeSynced(store, relation, remoteAsItIs);
    return new RecoveryState(transaction, remote, tip, synced, relation, remoteAsItIs, everything);
  }

  /** How a way out's result differs from keeping everything. */
  drops(mode: RecoveryMode): RecordSummary[] {
    return summarizeDiff(this.#result('merge'), this.#result(mode));
  }

  plan(): RecoveryPlan {
    const { store, head } = this.transaction;
    const { isRewritten, base } = this.relation;
    return {
      state: this.#state(),
      branch: store.branch,
      remote: this.remote.name,
      lost_on_remote:
        isRewritten && base !== undefined
          ? lostInRewrite(store, base, { commit: this.tip, tree: topOf(this.remoteAsItIs) }).map(summarize)
          : [],
      unpublished: summarizeDiff(store.treeAt(this.relation.base), head.tree),
      ways_out: RECOVERY_MODES.map((mode) => ({ mode, drops: this.drops(mode) })),
    };
  }

  #state(): RecoveryPlan['state'] {
    const { relation } = this;
    if (relation.isRewritten) return this.tip === undefined ? 'deleted' : 'rewritten';
    if (isDiverged(relation)) return 'diverged';
    if (relation.localAhead > 0) return 'ahead';
    return relation.remoteAhead > 0 ? 'behind' : 'in-sync';
  }

  #result(mode: RecoveryMode): Tree {
    const tree = this.#results.get(mode) ?? this.#workOut(mode);
    this.#results.set(mode, tree);
    return tree;
  }

  #workOut(mode: RecoveryMode): Tree {
    const { store, head } = this.transaction;
    if (mode === 'force-push') return head.tree;
    if (mode === 'reset-to-remote') return topOf(this.remoteAsItIs);
    const theirs = { commit: this.tip, tree: topOf(mode === 'merge' ? this.everything : this.remoteAsItIs) };
    return mergeHeads(store, {
      base: this.relation.base,
      ours: head,
      theirs,
      strategy: store.options.strategy,
      acceptsRewrite: mode === 'accept-rewrite',
      isRewritten: this.relation.isRewritten,
    }).tree;
  }
}

function startFromRemote({ store, head }: Transaction, relation: Relation, tip: string | undefined): StartingPoint {
  const parent = { commit: tip, tree: store.treeAt(tip) };
  if (tip === undefined) {
    const fresh = { tree: withFormatMarker(store.emptyTree), message: commitMessage('Start the ledger again') };
    return { parent, commits: [fresh] };
  }
  const { isRewritten } = relation;
  const base = isRewritten ? undefined : relation.base;
  return { parent, commits: checkRemote(store, tip, { base, isRewritten }, head.tree).repairs };
}

/**
 * A merge with no base, in which absence is not deletion: we had synced A and B, the remote now has A and C, and the
 * result has all three. After a mere rewind, our history can stay as it is.
 */
function withAllThatWeSynced(store: Store, { base }: Relation, remoteAsItIs: StartingPoint): StartingPoint {
  if (base === undefined) return remoteAsItIs;
  const ours = { commit: base, tree: store.treeAt(base) };
  const tip = remoteAsItIs.parent.commit;
  if (tip === undefined || isAncestor(store.repo, tip, base)) return { parent: ours, commits: [] };
  const shared = commonBase(store, base, tip);
  const merged = mergeHeads(store, {
    base: undefined,
    shared:
      shared === undefined ? undefined : { history: new RecordHistory(store, [shared]), tree: store.treeAt(shared) },
    ours,
    theirs: { commit: tip, tree: topOf(remoteAsItIs) },
    strategy: store.options.strategy,
    lostHistory: 'theirs',
  });
  const message = commitMessage('Bring back the records that the remote had lost', REPEAT_TRAILER);
  return { parent: remoteAsItIs.parent, commits: [{ tree: merged.tree, message }], merged };
}

function topOf({ parent, commits }: StartingPoint): Tree {
  return (commits.at(-1) ?? parent).tree;
}
