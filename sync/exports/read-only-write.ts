import { objectId } from '../git/objects.js';
import type { Ledger } from '../ledger/ledger.js';
import type { Head, Tree } from '../records/tree.js';
import { sameRecords } from './same-records.js';
import { describeChange, scanExports } from './scan.js';
import { ExportState } from './state.js';
import { takeIn } from './take-in.js';

/**
 * With a read-only `.git`, a write lives in the exports alone. A line that is missing there may not count as a deletion
 * later, as when this checkout has no base. So the later take-in is tried now, on the ledger as it is stored.
 */
export function wouldBeTakenIn(ledger: Ledger, stored: Head, wanted: Tree, paths: readonly string[]): boolean {
  const quiet = ledger.with({ notify: () => undefined });
  const state = new ExportState(quiet, true);
  const written = paths.map((path) => {
    const bytes = wanted.bytes(path) ?? Buffer.alloc(0);
    return describeChange(quiet, state, { path, bytes, oid: objectId(ledger.repo, bytes), description: { stat: '' } });
  });
  if (written.some(({ file }) => file.rows.size === 0)) return false;
  const pending = scanExports(quiet, state, stored.tree).changed.filter(({ path }) => !paths.includes(path));
  let { tree } = stored;
  const branch = {
    tip: stored.commit,
    currentTree: () => tree,
    commit: (planned: { tree: Tree }) => void (tree = planned.tree),
  };
  takeIn({ ledger: quiet, state, ...branch }, [...pending, ...written]);
  return paths.every((path) => sameRecords(tree.file(path), wanted.file(path)));
}
