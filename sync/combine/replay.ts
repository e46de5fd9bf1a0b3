import { textOf } from '../../merge/codec/json.js';
import type { Conflict, Rename } from '../../merge/types.js';
import type { Commit } from '../git/commits.js';
import { CONFLICTS, TAGS } from '../records/bookkeeping.js';
import { storeConflict } from '../records/conflicts/conflicts.js';
import type { Draft } from '../records/draft.js';
import { remember } from '../records/known-lines.js';
import type { Head, Tree } from '../records/tree.js';
import type { TableChange } from '../records/tree-diff.js';
import type { StoredConflict } from '../records/types.js';
import type { CommitWriter } from '../store/commit-writer.js';
import { attributeMerged } from '../store/conflict-authors.js';
import type { Store } from '../store/store.js';
import { commitsBetween, RecordHistory } from '../store/versions/record-history.js';
import { lineTrailer, withTrailers } from '../store/versions/sources.js';
import { intermediateTrees } from './intermediate-trees.js';
import { type MergedTree, type MergeOptions, TreeMerger } from './merge-trees.js';

export interface Merged {
  tree: Tree;
  conflicts: StoredConflict[];
  renamed: Rename[];
  combined: TableChange[];
}

export interface MergeSides extends Pick<
  MergeOptions,
  'strategy' | 'acceptsRewrite' | 'hasLostHistory' | 'hasCopiedChanges' | 'areOursPrivate' | 'isRewritten'
> {
  base: string | undefined;
  ours: Head;
  theirs: Head;
}

/** One three-way merge of the tips, with its conflicts stored. Nothing is written to git. */
export function mergeHeads(store: Store, sides: MergeSides): Merged {
  const merger = createMerger(store, sides);
  const { draft, absorbed: _, ...outcome } = mergeTips(store, merger, sides);
  return { tree: merger.toTree(draft), ...outcome };
}

/** Puts our commits on top of theirs. The k-th gets the tree `merge(base, ours_k, theirs)`, so the last equals `mergeHeads`. */
export function replay(store: Store, sides: MergeSides, commits: readonly Commit[], writer: CommitWriter): Merged {
  const merger = createMerger(store, sides);
  const positions = new Map<string, number>();
  const retag = (draft: Draft): void => {
    for (const { after } of draft.changes.get(TAGS)?.values() ?? []) {
      const position = positions.get(textOf(after?.row.value.commit));
      if (after && position !== undefined)
        draft.put(TAGS, after.path, { ...after.row.value, commit: writer.oidAt(position) });
    }
  };
  // Our versions leave the history here, and an editor or a commit of the code may still hold them.
  const remembered = new Set<string>();
  const add = ({ oid, message, author }: Commit, tree: Tree, absorbed: MergedTree['absorbed']): void => {
    const trailers = absorbed
      .map(({ table, line }) => lineTrailer(table, line.row.id, remember(line, 'replay')))
      .filter((trailer) => !remembered.has(trailer));
    for (const trailer of trailers) remembered.add(trailer);
    positions.set(oid, writer.add({ tree, message: withTrailers(message, trailers), author }));
  };
  const { draft: final, absorbed: absorbedLast, ...outcome } = mergeTips(store, merger, sides);
  const lasting = new Map(outcome.conflicts.map((conflict) => [placeOf(conflict), conflict.id]));
  for (const [commit, tree] of intermediateTrees(store, commits, sides.ours.tree)) {
    const { draft, conflicts, absorbed } = merger.merge(tree);
    // The side that wins may hold what the rewrite removed. The next commit brings whatever lasts.
    if (sides.isRewritten && conflicts.length > 0) continue;
    // A conflict goes with the first commit that raises it, so that no rewind of the branch can part the two.
    // One that a later commit of ours settles is none.
    for (const id of conflicts.flatMap((conflict) => lasting.get(placeOf(conflict)) ?? []))
      draft.set(CONFLICTS, id, final.find(CONFLICTS, id));
    retag(draft);
    add(commit, merger.toTree(draft), absorbed);
  }
  retag(final);
  const tree = merger.toTree(final);
  const last = commits.at(-1);
  if (last) add(last, tree, absorbedLast);
  return { tree, ...outcome };
}

function placeOf({ table, record_id, path }: Conflict): string {
  return JSON.stringify([table, record_id, path]);
}

function createMerger(store: Store, { base, ours, theirs, ...options }: MergeSides): TreeMerger {
  const baseTree = store.treeAt(base);
  const likelyPaths = baseTree
    .changedPaths(ours.tree)
    .filter((path) => ours.tree.entries.get(path)?.oid !== theirs.tree.entries.get(path)?.oid);
  const since = ({ commit }: Head): RecordHistory =>
    new RecordHistory(store, commitsBetween(base, commit), likelyPaths);
  return new TreeMerger({
    ...options,
    base: baseTree,
    theirs: theirs.tree,
    histories: { ours: since(ours), theirs: since(theirs) },
  });
}

function mergeTips(
  store: Store,
  merger: TreeMerger,
  { ours, theirs }: MergeSides,
): Omit<MergedTree, 'conflicts'> & Pick<Merged, 'conflicts'> {
  const { draft, conflicts, ...outcome } = merger.merge(ours.tree);
  const { histories } = merger.options;
  const sides = {
    ours: { head: ours, sinceBase: histories.ours },
    theirs: { head: theirs, sinceBase: histories.theirs },
  };
  const stored = attributeMerged(store, sides, conflicts).map((conflict) => storeConflict(draft, conflict));
  return { draft, conflicts: stored, ...outcome };
}
