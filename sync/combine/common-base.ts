import { independentCommits, mergeBases } from '../git/commits.js';
import { CONFLICTS } from '../records/bookkeeping.js';
import { Draft } from '../records/draft.js';
import type { Head, Tree } from '../records/tree.js';
import { commitMessage, writeCommits } from '../store/commit-writer.js';
import type { Store } from '../store/store.js';
import { mergeHeads } from './replay.js';

/**
 * The base for merging two commits. If two clones each merged A and B, neither will do: from A, B's edit looks new on
 * both sides, and comes back after one side has undone it. So the base is a merge of A and B, on no branch.
 * If `ours` followed a rewrite, it also comes after the `dropped` commits, though git no longer shows that.
 */
export function commonBase(store: Store, ours: string, theirs: string, dropped: string[] = []): string | undefined {
  const bases = [ours, ...dropped].flatMap((commit) => mergeBases(store.repo, commit, theirs));
  const [first, ...others] = dropped.length > 0 ? independentCommits(store.repo, [...new Set(bases)]) : bases;
  let base = first;
  for (const other of others) {
    const head: Head = { commit: base, tree: store.treeAt(base) };
    const tree = joinedTree(store, head, other);
    base = writeCommits(store, head, [{ tree, message: commitMessage('Join two bases'), merges: [other] }]).commit;
  }
  return base;
}

/** What merging would give, with no conflict stored: this is a state to compare with, and nobody's decision. */
export function joinedTree(store: Store, ours: Head, other: string): Tree {
  const base = ours.commit === undefined ? undefined : commonBase(store, ours.commit, other);
  const theirs = { commit: other, tree: store.treeAt(other) };
  const { tree, conflicts } = mergeHeads(store, { base, ours, theirs, strategy: 'newest' });
  const draft = new Draft(tree);
  for (const { id } of conflicts) draft.set(CONFLICTS, id, undefined);
  return draft.toTree();
}
