import type { Transaction } from '../../ledger/transaction.js';
import { commitMessage } from '../../store/commit-writer.js';
import type { Tree } from '../../records/tree.js';

/** Two clones with different `artifact_path`s may each have made their first issues. The published folder stays. */
export function joinFolders({ store, branch }: Transaction, base: Tree, theirs: Tree): void {
  const { tree } = branch.head;
  const moves = store.schema.movesToJoin(tree.entries.keys(), theirs.entries.keys());
  if (moves.size === 0 || [...moves.keys()].some((path) => base.entries.has(path))) return;
  const moved = tree.with(
    [...moves].flatMap(([from, to]) => [[from, undefined] as const, [to, tree.entries.get(from)] as const]),
  );
  branch.commit({ tree: moved, message: commitMessage("Move the issues to the remote's folder") });
}
