import type { Row } from '../../merge/codec/row.js';
import type { Commit } from '../git/commits.js';
import { LARGE_BYTES } from '../git/large-blobs.js';
import { readChangedEntries } from '../git/patches.js';
import { BATCH_BYTES } from '../records/blobs.js';
import { type Block, rowsOf } from '../records/changed-lines.js';
import type { Tree } from '../records/tree.js';
import type { Store } from '../store/store.js';
import { indexOf } from '../store/versions/record-history.js';

/**
 * The trees of all commits but the last, with their changed files at hand. Git is asked for the small ones in batches.
 * A large one is made from its version before and the lines that changed, since git would unpack all of it each time.
 */
export function* intermediateTrees(store: Store, commits: readonly Commit[], tip: Tree): Generator<[Commit, Tree]> {
  const trees = treesOf(store, commits, tip);
  const isLarge = (path: string): boolean =>
    tip.tableAt(path) !== undefined && (tip.readable(path)?.size ?? 0) > LARGE_BYTES;
  const smallFiles = trees.map((tree, index) =>
    (trees[index - 1] ?? tree).changedPaths(tree).flatMap((path) => (isLarge(path) ? [] : (tree.readable(path) ?? []))),
  );
  const smallBytes = smallFiles.flat().reduce((sum, { size }) => sum + size, 1);
  const commitsPerBatch = Math.ceil((BATCH_BYTES * commits.length) / smallBytes);
  const largeChanges = indexOf(store).changes(commits.slice(1, -1), isLarge);
  for (const [index, commit] of commits.slice(0, -1).entries()) {
    const [before, tree = tip] = [trees[index - 1], trees[index]];
    if (index % commitsPerBatch === 0) store.blobs.preload(smallFiles.slice(index, index + commitsPerBatch).flat());
    for (const { path, blocks } of largeChanges.filter((change) => change.commit === commit)) {
      const [from, to] = [before?.readable(path), tree.readable(path)];
      if (from && to) store.blobs.advance(from, to, store.blobs.file(from).with(editsIn(blocks)));
    }
    yield [commit, tree];
  }
}

/** Oldest first. They are worked out backwards from the tip, which takes one git process for all. */
function treesOf(store: Store, commits: readonly Commit[], tip: Tree): Tree[] {
  const previous = readChangedEntries(store.repo, commits.slice(1));
  const trees = [tip];
  for (const { oid } of commits.slice(1).toReversed()) {
    const later = trees.at(-1) ?? tip;
    // The size is only a guide here, so the later version's will do.
    trees.push(
      later.with(
        [...(previous.get(oid) ?? [])].map(([path, { before: entry }]) => [
          path,
          entry && { ...entry, size: later.entries.get(path)?.size ?? 0 },
        ]),
      ),
    );
  }
  return trees.toReversed();
}

function editsIn(blocks: readonly Block[]): Map<string, Row | undefined> {
  const diffs = blocks.map(rowsOf);
  return new Map([
    ...diffs.flatMap(({ removed }) => removed.map(({ id }) => [id, undefined] as const)),
    ...diffs.flatMap(({ added }) => added.map((row) => [row.id, row] as const)),
  ]);
}
