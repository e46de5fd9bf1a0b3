import { LedgerError } from '../../merge/error.js';
import { sameRecords } from '../exports/same-records.js';
import { describeChange, scanExports, type UnreadableExport } from '../exports/scan.js';
import { ExportState } from '../exports/state.js';
import { takeIn } from '../exports/take-in.js';
import { objectId } from '../git/objects.js';
import { BOOKKEEPING, READ_MARKS, TOMBSTONES } from '../records/bookkeeping.js';
import type { Draft } from '../records/draft.js';
import type { Head, Tree } from '../records/tree.js';
import type { Store } from '../store/store.js';
import { readOnlyError } from './clone-lock.js';

interface Checkout {
  store: Store;
  /** The ledger before anything was taken in. */
  stored: Head;
  unreadable: readonly UnreadableExport[];
  /** Whether the exports show this data branch. */
  usesExports: boolean;
  /** Writes those exports, and returns false if another program changed one meanwhile. */
  refresh: (paths: string[]) => boolean;
}

/** With a read-only `.git`, a write lives in the exports alone. One that could not be taken in from there is refused. */
export function writeToExports(checkout: Checkout, draft: Draft, tree: Tree): void {
  const { store, stored, unreadable, usesExports, refresh } = checkout;
  const paths = draft.base.changedPaths(tree).filter((path) => store.schema.tableAt(path) !== undefined);
  // Beside a change to an export, a tombstone is made again when that is taken in, and a read mark can be spared.
  const spared = paths.length > 0 ? [TOMBSTONES, READ_MARKS] : [TOMBSTONES];
  const needsBranch = [...draft.changes.keys()].some((table) => BOOKKEEPING.has(table) && !spared.includes(table));
  const blocked = unreadable.find(({ path }) => paths.includes(path));
  if (blocked) throw new LedgerError(blocked.code, blocked.message, blocked.hint);
  const hasCheckout = usesExports && store.repo.checkout !== undefined;
  if (needsBranch || !hasCheckout || !wouldBeTakenIn(store, stored, tree, paths)) throw readOnlyError(store);
  if (!refresh(paths))
    throw new LedgerError('LOCKED', 'Another program changed the export during this write.', 'Run the command again.');
  store.notify({
    level: 'info',
    message: 'The git folder is read-only, so this is saved in the export alone.',
    hint: 'The next `sl` command that may write there takes it in.',
  });
}

/**
 * A line that is missing from an export may not count as a deletion later, as when this checkout has no base.
 * So the later take-in is tried now, on the ledger as it is stored.
 */
function wouldBeTakenIn(store: Store, stored: Head, wanted: Tree, paths: readonly string[]): boolean {
  const quiet = store.with({ notify: () => undefined });
  const state = new ExportState(quiet, true);
  const written = paths.map((path) => {
    const bytes = wanted.bytes(path) ?? Buffer.alloc(0);
    return describeChange(quiet, state, { path, bytes, oid: objectId(store.repo, bytes), description: { stat: '' } });
  });
  if (written.some(({ file }) => file.rows.size === 0)) return false;
  const pending = scanExports(quiet, state, stored.tree).changed.filter(({ path }) => !paths.includes(path));
  let { tree } = stored;
  takeIn({ store: quiet, state, head: stored, commit: (step) => void (tree = step.tree) }, [...pending, ...written]);
  return paths.every((path) => sameRecords(tree.file(path), wanted.file(path)));
}
