import type { Row } from '../../merge/codec/row.js';
import type { TableFile } from '../../merge/codec/table-file.js';
import { compareAge } from '../../merge/instant.js';
import type { Placed, TableDefinition } from '../../merge/table.js';
import { readRef } from '../git/refs.js';
import type { Store } from '../store/store.js';
import { activeTombstone, findTombstone } from '../records/tombstones.js';
import type { Tree } from '../records/tree.js';
import type { Candidate } from './nearest-base.js';
import type { ChangedExport } from './scan.js';
import type { Edit, Step } from './step.js';
import { findUndos } from './undo.js';

/** A file that no git command explains, with what is known of its past. */
interface Evidence {
  store: Store;
  tree: Tree;
  table: TableDefinition;
  changed: ChangedExport;
  /** The first is its base. The others are as near. */
  nearest: [Candidate, ...Candidate[]];
  /** What the file has held in this checkout, newest first. */
  contents: Candidate[];
  /** Its versions in HEAD and in the index. */
  committed: TableFile[];
  isHeldByGit: boolean;
}

/** What the file's writer changed. */
export function editsSince(evidence: Evidence): Edit[] {
  const { store, table, changed, nearest, contents } = evidence;
  const { path, file } = changed;
  const [{ differing }] = nearest;
  const place = (row: Row | undefined): Placed | undefined => row && { path, row };
  const backwards = [...differing].filter(([id, before]) => {
    const after = file.rows.get(id);
    return before && after && compareAge(after.value, before.value) < 0;
  });
  // The Go program may have dropped a line that was spoilt after this checkout last saw it.
  const mayBeFromGo =
    changed.hasForeignLock &&
    [...differing].some(([id, before]) => {
      const after = file.rows.get(id);
      return after && (!before || compareAge(after.value, before.value) > 0);
    });
  const lacksRecords = [...differing].some(
    ([id, row]) => row && !file.rows.has(id) && !store.schema.isDroppedByOthers(table.name, row),
  );
  const isInOldCopy = backwards.length > 1 || lacksRecords;
  const undos = findUndos(table, file, nearest[0], contents);
  const ids = new Set([...differing.keys(), ...undos.keys()]);
  const inFileOrder = [...[...file.rows.keys()].filter((id) => ids.has(id)), ...ids];
  return [...new Set(inFileOrder)].flatMap((id): Edit[] => {
    const [before, after] = [differing.get(id), file.rows.get(id)];
    const edit = { table: table.name, id, before: place(before), after: place(after) };
    if (undos.has(id) && (undos.get(id) ?? isUnpublishedRemoval(evidence, id)))
      return [{ ...edit, before: place(undos.get(id)), isUndo: true }];
    if (!differing.has(id)) return [];
    if (after) return [{ ...edit, isInOldCopy }];
    return before && backwards.length === 0 && !mayBeFromGo && wasRemovedOnPurpose(evidence, before) ? [edit] : [];
  });
}

/** One step for all files, so that a line that leaves one export for another is a move and no deletion. */
export function handStep(
  readings: readonly (ChangedExport & { edits: Edit[]; base: string; missing: string[] })[],
): Step {
  const missing = new Set(readings.flatMap(({ table, missing: ids }) => ids.map((id) => `${table}/${id}`)));
  const movedIn = readings.flatMap(({ base, table, path, file }) =>
    base === 'none'
      ? [...file.rows.values()]
          .filter(({ id }) => missing.has(`${table}/${id}`))
          .map((row) => ({ table, id: row.id, before: undefined, after: { path, row } }))
      : [],
  );
  const edits = [...readings.flatMap((reading) => reading.edits), ...movedIn];
  return { source: 'hand', edits, files: new Map(readings.map(({ path, file }) => [path, file])) };
}

/** A missing line deletes only a record that its writer saw and removed. */
function wasRemovedOnPurpose({ store, table, changed, nearest, committed, isHeldByGit }: Evidence, row: Row): boolean {
  if (isHeldByGit || nearest.some(({ differing }) => !differing.get(row.id))) return false;
  // `git stash pop` merges into the committed version, which may never have had the record.
  if (changed.mayBeFromGit && committed.some(({ rows }) => !rows.has(row.id))) return false;
  return !store.schema.isDroppedByOthers(table.name, row);
}

/** Putting back a line that was removed by hand undoes that, for as long as nobody else has heard of it. */
function isUnpublishedRemoval({ store, tree, table }: Evidence, id: string): boolean {
  const tombstone = activeTombstone(tree, table.name, id);
  if (tombstone?.via !== 'export') return false;
  const remote = store.remote();
  const published = store.treeAt(remote && readRef(store.repo, remote.syncedRef));
  return findTombstone(published, table.name, id)?.deleted_at !== tombstone.deleted_at;
}
