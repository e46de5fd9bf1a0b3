import { withFormatMarker } from '../store/branch.js';
import { isAncestor } from '../git/commits.js';
import { readRef } from '../git/refs.js';
import type { Remote } from '../store/store.js';
import type { Transaction } from '../ledger/transaction.js';
import { commitMessage, type PlannedCommit } from '../store/commit-writer.js';
import { summarize, summarizeDiff } from '../records/tree-diff.js';
import type { Head, Tree } from '../records/tree.js';
import { type RecordSummary } from '../records/types.js';
import { RECOVERY_MODES, type RecoveryMode } from '../guards/types.js';
import { type RecoveryPlan } from './types.js';
import { checkRemote } from '../exchange/integrate.js';
import { isDiverged, type Relation, relate } from '../combine/relation.js';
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
  readonly relation: Relation;
  readonly synced: string | undefined;
  readonly remoteAsItIs: StartingPoint;
  readonly everything: StartingPoint;
  readonly #results = new Map<RecoveryMode, Tree>();

  constructor(
    readonly transaction: Transaction,
    readonly remote: Remote,
    readonly tip: string | undefined,
  ) {
    const { store, head } = transaction;
    this.synced = readRef(store.repo, remote.syncedRef);
    this.relation = relate(store.repo, { ours: head.commit, remote: tip, synced: this.synced });
    const fresh = { tree: withFormatMarker(store.emptyTree), message: commitMessage('Start the ledger again') };
    const checked = {
      base: this.relation.isRewritten ? undefined : this.relation.base,
      isRewritten: this.relation.isRewritten,
    };
    const commits = tip === undefined ? [fresh] : checkRemote(store, tip, checked, head.tree).repairs;
    this.remoteAsItIs = { parent: { commit: tip, tree: store.treeAt(tip) }, commits };
    this.everything = this.#withAllThatWeSynced();
  }

  /** How a way out's result differs from keeping everything. */
  drops(mode: RecoveryMode): RecordSummary[] {
    return summarizeDiff(this.#result('merge'), this.#result(mode));
  }

  plan(): RecoveryPlan {
    const { store, head } = this.transaction;
    const { isRewritten, base = '' } = this.relation;
    return {
      state: this.#state(),
      branch: store.branch,
      remote: this.remote.name,
      lost_on_remote: isRewritten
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
    }).tree;
  }

  /** A merge with no base, in which absence is not deletion. After a mere rewind, our history can stay as it is. */
  #withAllThatWeSynced(): StartingPoint {
    const { store } = this.transaction;
    const { base } = this.relation;
    if (base === undefined) return this.remoteAsItIs;
    const ours = { commit: base, tree: store.treeAt(base) };
    if (this.tip === undefined) return { parent: ours, commits: [] };
    const theirs = { commit: this.tip, tree: topOf(this.remoteAsItIs) };
    const merged = mergeHeads(store, {
      base: undefined,
      ours,
      theirs,
      strategy: store.options.strategy,
      hasLostHistory: true,
    });
    const parent = isAncestor(store.repo, this.tip, base) ? ours : this.remoteAsItIs.parent;
    const message = commitMessage('Bring back the records that the remote had lost');
    return { parent, commits: [{ tree: merged.tree, message }], merged };
  }
}

function topOf({ parent, commits }: StartingPoint): Tree {
  return (commits.at(-1) ?? parent).tree;
}
