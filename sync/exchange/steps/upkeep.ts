// What a sync does so that later commands stay fast: it indexes new commits, and counts what git will have to pack.
import { listCommits } from '../../git/commits.js';
import { noteGrowth, weightOf } from '../../git/growth.js';
import type { Head, Tree } from '../../records/tree.js';
import { onlyWarn } from '../../store/only-warn.js';
import { commitsBetween, indexOf } from '../../store/versions/record-history.js';
import type { Relation } from '../../store/relation.js';
import type { Store } from '../../store/store.js';
import type { SyncRun } from '../sync-run.js';

// Git compares this much in about 20 ms. More is left to upkeep, or to the first command that needs it.
const MOST_BYTES_INDEXED = 8 * 2 ** 20;

/** The user's own `git fetch` may have brought these commits, and it stores each version of a file whole. */
export function noteArrivals(store: Store, { base, remoteAhead }: Relation, tip: string | undefined): void {
  if (remoteAhead === 0) return;
  const largest = largestOf(changedSizes(store.treeAt(base), store.treeAt(tip)));
  noteGrowth(store.repo, weightOf(remoteAhead, largest));
}

/** Adds the commits that came or went since the last sync to the index of history. */
export function growIndex(run: SyncRun, { commit, tree }: Head): void {
  const { store, indexedUpTo: base } = run;
  run.indexedUpTo = commit;
  if (base === undefined || base === commit || store.gitConfig.isPartialClone) return;
  onlyWarn(store, 'The index of the history is behind, which loses nothing.', () => {
    const sizes = changedSizes(store.treeAt(base), tree);
    if (sizes.reduce((sum, size) => sum + size, 0) > MOST_BYTES_INDEXED) return;
    const commits = listCommits(store.repo, commitsBetween(base, commit));
    if (weightOf(commits.length, largestOf(sizes)) <= MOST_BYTES_INDEXED)
      indexOf(store).changes(commits, (path) => tree.tableAt(path) !== undefined);
  });
}

/** Indexes whatever the push has left. */
export function finishIndex(run: SyncRun): void {
  const { store, options, lastSeen: tree } = run;
  if (!options.dryRun && tree) growIndex(run, { commit: store.tip(), tree });
}

function changedSizes(before: Tree, after: Tree): number[] {
  return before.changedPaths(after).map((path) => after.entries.get(path)?.size ?? 0);
}

function largestOf(sizes: readonly number[]): number {
  return sizes.reduce((most, size) => Math.max(most, size), 0);
}
