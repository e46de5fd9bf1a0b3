import { objectId } from '../git/objects.js';
import type { Store } from '../store/store.js';
import type { Head, Tree } from '../records/tree.js';
import { sameRecords } from './same-records.js';
import { describeChange, scanExports } from './scan.js';
import { ExportState } from './state.js';
import { takeIn } from './take-in.js';

/**
 * With a read-only `.git`, a write lives in the exports alone. A line that is missing there may not count as a deletion
 * later, as when this checkout has no base. So the later take-in is tried now, on the ledger as it is stored.
 */
export function wouldBeTakenIn(store: Store, stored: Head, wanted: Tree, paths: readonly string[]): boolean {
  const quiet = store.with({ notify: () => undefined });
  const state = new ExportState(quiet, true);
  const written = paths.map((path) => {
    const bytes = wanted.bytes(path) ?? Buffer.alloc(0);
    return describeChange(quiet, state, { path, bytes, oid: objectId(store.repo, bytes), description: { stat: '' } });
  });
  if (written.some(({ file }) => file.rows.size === 0)) return false;
  const pending = scanExports(quiet, state, stored.tree).changed.filter(({ path }) => !paths.includes(path));
  let { tree } = stored;
  const branch = {
    tip: stored.commit,
    currentTree: () => tree,
    commit: (planned: { tree: Tree }) => void (tree = planned.tree),
  };
  takeIn({ store: quiet, state, ...branch }, [...pending, ...written]);
  return paths.every((path) => sameRecords(tree.file(path), wanted.file(path)));
}
