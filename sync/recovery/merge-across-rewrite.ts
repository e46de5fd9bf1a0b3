// `sl recover --merge`: both histories stay as they are, under a merge commit, and absence is not deletion.
import { commonBase } from '../combine/common-base.js';
import { type Merged, mergeHeads } from '../combine/replay.js';
import { Draft } from '../records/draft.js';
import { restoreLinked } from '../records/links/linked-writes.js';
import { activeTombstone } from '../records/tombstones.js';
import { diffTrees, listChanges } from '../records/tree-diff.js';
import type { Head, Tree } from '../records/tree.js';
import type { Store } from '../store/store.js';

/** Merges a history that the other side may have rewritten. Nothing is written to git. */
export function mergeAcrossRewrite(store: Store, ours: Head, theirs: Head): Merged {
  const base = ours.commit && theirs.commit && commonBase(store, ours.commit, theirs.commit);
  return mergeHeads(store, {
    base,
    ours,
    theirs: { commit: theirs.commit, tree: withAbsentRecords(store.treeAt(base), theirs.tree) },
    strategy: store.options.strategy,
    hasLostHistory: true,
  });
}

/** Their tree, with the base's records and files that it lacks without a tombstone. */
export function withAbsentRecords(base: Tree, theirs: Tree): Tree {
  const absent = listChanges(diffTrees(base, theirs), { withBookkeeping: true }).flatMap(
    ({ table, id, before, after }) =>
      before && !after && !activeTombstone(theirs, table, id) ? { table, placed: before } : [],
  );
  const files = [...base.entries].filter(([path]) => base.tableAt(path) === undefined && !theirs.entries.has(path));
  const draft = new Draft(files.length > 0 ? theirs.with(files) : theirs);
  restoreLinked(draft, base, absent);
  return draft.toTree();
}
