// Puts our commits after the remote's: by a replay where only we have them, or else by a merge commit.
import type { Strategy } from '../../../merge/types.js';
import { commonBase } from '../../combine/common-base.js';
import { type Merged, mergeHeads, replay } from '../../combine/replay.js';
import { isMerge } from '../../git/commits.js';
import { withoutDroppedTitles } from '../../guards/dropped-text.js';
import { rewrittenSides } from '../../guards/rewritten-sides.js';
import type { Transaction } from '../../ledger/transaction.js';
import type { Head } from '../../records/tree.js';
import { commitMessage, CommitWriter, type PlannedCommit, writeCommits } from '../../store/commit-writer.js';
import { lastSynced } from '../../store/last-synced.js';
import { PreviewBranch } from '../../store/preview-branch.js';
import { type Relation, relate } from '../../store/relation.js';
import { markedAsSquash } from '../../store/versions/sources.js';
import type { Remote } from '../../store/store.js';
import { areCommitsShared } from './shared-commits.js';

export interface Joining {
  remote: Remote;
  relation: Relation;
  tip: Head;
  /** Commits that the remote's side needs before ours go on top. */
  fixes: readonly PlannedCommit[];
  strategy: Strategy;
  acceptsRewrite?: boolean;
  /** Only a replay leaves our history behind, and only a merge keeps it. Leave it out if either will do. */
  by?: 'replay' | 'merge' | undefined;
}

export interface Joined {
  head: Head;
  /** Set when both sides had commits. */
  merged?: Merged | undefined;
}

/** How the sides stand, with the base that a merge of them needs. */
export function relateForMerge({ store, head }: Transaction, remote: Remote, tip: string | undefined): Relation {
  const relation = relate(store.repo, { ours: head.commit, remote: tip, synced: lastSynced(store, remote) });
  if (head.commit === undefined || tip === undefined || relation.isRewritten) return relation;
  const mayHaveTwoBases = relation.remoteAhead > 0 && relation.unpublished.some(isMerge);
  return mayHaveTwoBases ? { ...relation, base: commonBase(store, head.commit, tip) } : relation;
}

/** The remote's history, then the commits that repair it, then ours. */
export function putOnTop({ store, branch, head: ours }: Transaction, joining: Joining): Joined {
  const { remote, relation, tip, fixes, strategy, acceptsRewrite = false } = joining;
  const { base, unpublished, hasCopiedChanges, isRewritten } = relation;
  const theirs = { commit: tip.commit, tree: fixes.at(-1)?.tree ?? tip.tree };
  // A replay would flatten a merge, or make copies of commits that something else has.
  const isShared =
    unpublished.length > 0 && (unpublished.some(isMerge) || areCommitsShared(store, remote, base, unpublished.length));
  const by = joining.by ?? (isShared ? 'merge' : 'replay');
  const areOursPrivate = by === 'replay' && !isShared && !relation.hasMerges;
  const sides = { base, ours, theirs, strategy, acceptsRewrite, hasCopiedChanges, areOursPrivate, isRewritten };
  if (branch instanceof PreviewBranch) {
    // A preview has no commits to replay. One merge of the tips gives the same tree.
    const merged = ours.tree.changedPaths(store.treeAt(base)).length > 0 ? mergeHeads(store, sides) : undefined;
    return { head: { commit: tip.commit, tree: (merged ?? theirs).tree }, merged };
  }
  if (by === 'merge' && ours.commit !== undefined) {
    const merged = mergeHeads(store, sides);
    const merge = { tree: merged.tree, message: commitMessage(`Merge with ${remote.name}`), merges: [ours.commit] };
    return { head: writeCommits(store, tip, [...fixes, merge]), merged };
  }
  // After a rewrite even a merge is replayed. The commits before it may not build on the base, so it stands for them.
  const commits = unpublished.slice(Math.max(0, unpublished.findLastIndex(isMerge)));
  const replayed = isRewritten && base ? withoutDroppedTitles(rewrittenSides(store, base, theirs), commits) : commits;
  const marked = replayed.map((commit) => (isMerge(commit) ? markedAsSquash(commit) : commit));
  let merged: Merged | undefined;
  const head = CommitWriter.write(store, tip, (writer) => {
    for (const fix of fixes) writer.add(fix);
    if (commits.length > 0) merged = replay(store, sides, marked, writer);
  });
  return { head, merged };
}
