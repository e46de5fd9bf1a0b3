import { withFormatMarker } from '../store/branch.js';
import { isAncestor } from '../git/commits.js';
import type { Remote } from '../store/store.js';
import type { Transaction } from '../ledger/transaction.js';
import { commitMessage, type PlannedCommit } from '../store/commit-writer.js';
import { droppedHistories, holdsDropped, undecidedHistories } from '../store/dropped-history.js';
import { lastSynced } from '../store/last-synced.js';
import { summarize, summarizeDiff } from '../records/tree-diff.js';
import type { Head, Tree } from '../records/tree.js';
import type { RecordSummary } from '../records/types.js';
import { RECOVERY_MODES, type RecoveryMode } from '../guards/types.js';
import type { RecoveryPlan } from './types.js';
import { relateForMerge } from '../exchange/integrate/join-tips.js';
import { checkRemote } from '../exchange/integrate/run-guards.js';
import { abandonedCommitOn } from '../exchange/abandoned-history.js';
import { isDiverged, type Relation } from '../store/relation.js';
import { type Merged, mergeHeads } from '../combine/replay.js';
import { withoutDroppedText } from '../guards/dropped-text.js';
import { lostInRewrite } from '../guards/rewrite.js';
import { rewrittenSides } from '../guards/rewritten-sides.js';
import { mergeAcrossRewrite, withAbsentRecords } from './merge-across-rewrite.js';

/** Where a way out starts from: a commit, and the commits to add before any of ours. */
export interface StartingPoint {
  parent: Head;
  commits: PlannedCommit[];
}

/** What keeps everything: a commit, and the merges to add to it. */
export interface Merges extends StartingPoint {
  merged: Merged[];
}

/** Both sides after a rewrite or a divergence, and what each way out would make of them. */
export class RecoveryState {
  readonly #results = new Map<RecoveryMode, Tree>();
  readonly synced: string | undefined;
  readonly relation: Relation;
  readonly remoteAsItIs: StartingPoint;

  /** Compares the two sides, and writes nothing. */
  constructor(
    readonly transaction: Transaction,
    readonly remote: Remote,
    readonly tip: string | undefined,
  ) {
    this.synced = lastSynced(transaction.store, remote);
    this.relation = relateForMerge(transaction, remote, tip);
    this.remoteAsItIs = startFromRemote(transaction, this.relation, tip);
  }

  /** Either side has left the other's history, so a replay would repeat its changes. */
  get hasParted(): boolean {
    return this.relation.isRewritten || abandonedCommitOn(this.transaction.store, this.remote, this.tip) !== undefined;
  }

  /** The remote with the records brought back that it lacks without a tombstone. */
  get remoteWithAbsent(): StartingPoint {
    const { parent, commits } = this.remoteAsItIs;
    const tree = withAbsentRecords(this.transaction.store.treeAt(this.relation.base), this.#theirs.tree);
    return {
      parent,
      commits: [...commits, { tree, message: commitMessage('Bring back the records that the remote had lost') }],
    };
  }

  /** Our head and the remote's tip under one commit, unless one of them has the other already. */
  joinParted(): Merges {
    const { store, head } = this.transaction;
    const { tip } = this;
    if (tip === undefined || head.commit === undefined || isAncestor(store.repo, tip, head.commit))
      return { parent: head, commits: [], merged: [] };
    const merged = mergeAcrossRewrite(store, head, this.#theirs);
    const message = commitMessage(`Merge with ${this.remote.name} after a rewrite`);
    const commits = [{ tree: merged.tree, message, merges: [head.commit] }];
    return { parent: this.remoteAsItIs.parent, commits, merged: [merged] };
  }

  /** Merges into `head` the histories that earlier syncs left with values undecided. */
  joinUndecided(head: Head): Merges {
    const { store } = this.transaction;
    const result: Merges = { parent: head, commits: [], merged: [] };
    for (const { tip } of undecidedHistories(store, head.commit)) {
      const merged = mergeAcrossRewrite(
        store,
        { commit: tip, tree: store.treeAt(tip) },
        { ...head, tree: topOf(result) },
      );
      result.commits.push({
        tree: merged.tree,
        message: commitMessage('Merge the history from before a rewrite'),
        merges: [tip],
      });
      result.merged.push(merged);
    }
    return result;
  }

  /** The histories that the remote has dropped, and that our head holds. */
  get droppedTips(): string[] {
    const { store, head } = this.transaction;
    const { isRewritten, base } = this.relation;
    const isHeld = (dropped: string): boolean =>
      head.commit !== undefined && holdsDropped(store, head.commit, dropped, this.tip === undefined ? [] : [this.tip]);
    const noted = droppedHistories(store).map(({ tip }) => tip);
    return [...(isRewritten && base !== undefined ? [base] : []), ...noted.filter(isHeld)];
  }

  /** The tree without what our changes carry along from those histories. */
  withoutDroppedText(tree: Tree): Tree {
    return this.droppedTips.reduce(
      (cleaned, tip) => withoutDroppedText(rewrittenSides(this.transaction.store, tip, this.#theirs), cleaned).tree,
      tree,
    );
  }

  /** How a way out's result differs from keeping everything. */
  drops(mode: RecoveryMode): RecordSummary[] {
    return mode === 'merge' ? [] : summarizeDiff(this.#result('merge'), this.#result(mode));
  }

  plan(): RecoveryPlan {
    const { store, head } = this.transaction;
    const { isRewritten, base } = this.relation;
    const lost = isRewritten && base !== undefined ? lostInRewrite(rewrittenSides(store, base, this.#theirs)) : [];
    return {
      state: this.#state(),
      branch: store.branch,
      remote: this.remote.name,
      lost_on_remote: lost.map(summarize),
      unpublished: summarizeDiff(store.treeAt(base), head.tree),
      unseen: undecidedHistories(store).flatMap(({ unseen }) => unseen),
      ways_out: RECOVERY_MODES.map((mode) => ({ mode, drops: this.drops(mode) })),
    };
  }

  /** The remote's tip, with what is broken in it repaired. */
  get #theirs(): Head {
    return { commit: this.tip, tree: topOf(this.remoteAsItIs) };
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
    if (mode === 'reset-to-remote') return this.#theirs.tree;
    if (mode === 'merge' && this.hasParted) return topOf(this.joinParted());
    const theirs = { commit: this.tip, tree: topOf(mode === 'merge' ? this.remoteWithAbsent : this.remoteAsItIs) };
    const { tree } = mergeHeads(store, {
      base: this.relation.base,
      ours: head,
      theirs,
      strategy: store.options.strategy,
      acceptsRewrite: mode === 'accept-rewrite',
      isRewritten: this.relation.isRewritten,
    });
    return mode === 'merge' ? tree : this.withoutDroppedText(tree);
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

function topOf({ parent, commits }: StartingPoint): Tree {
  return (commits.at(-1) ?? parent).tree;
}
