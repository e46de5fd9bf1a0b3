import { referencesIn } from '../../../merge/references.js';
import type { Placed } from '../../../merge/table.js';
import type { Draft } from '../draft.js';
import { activeTombstone, deletionOf } from '../tombstones.js';
import type { Tree } from '../tree.js';
import { referrers } from './linked-writes.js';

/** What this layer needs of a `RecordHistory`. */
export interface Past {
  store: { treeAt(commit: string | undefined): Tree };
  versions(
    table: string,
    id: string,
    ...paths: string[]
  ): { after: Placed | undefined; commit: { parents: string[] } }[];
}

/** Records of one table that are there again after their deletion. */
export interface Restoration {
  table: string;
  /** When each was deleted, by id. */
  deletedAt: Map<string, string | undefined>;
  /** A state that still has their rows. */
  from: Tree;
}

/** Groups restored records by the state just before their deletion. Those whose deletion is not in `past` are left out. */
export function findRestorations(past: Past, deleted: Tree, table: string, records: readonly Placed[]): Restoration[] {
  const byCommit = new Map<string, Restoration['deletedAt']>();
  for (const { path, row } of records) {
    const tombstone = deletionOf(deleted, table, row.value);
    const parent = past.versions(table, row.id, tombstone?.file ?? path).find(({ after }) => !after)?.commit.parents[0];
    if (parent !== undefined)
      byCommit.set(parent, (byCommit.get(parent) ?? new Map()).set(row.id, tombstone?.deleted_at));
  }
  return [...byCommit].map(([commit, deletedAt]) => ({ table, deletedAt, from: past.store.treeAt(commit) }));
}

/**
 * Brings back the rows that went with a deletion, and the rows that went with those. `deleted` has the tombstones.
 * `adapt` gives a row as it is to be stored, or nothing if it is to stay deleted.
 */
export function restoreTakenRows(
  draft: Draft,
  deleted: Tree,
  { table, deletedAt, from }: Restoration,
  adapt: (table: string, row: Placed) => Placed | undefined = (_, row) => row,
): void {
  const restored = new Map<string, Restoration['deletedAt']>();
  for (const { source, onDelete, placed, half } of referrers(from, from, table, [...deletedAt.keys()])) {
    if (onDelete !== 'cascade' || draft.find(source, placed.row.id, placed.path)) continue;
    // One write gives all its tombstones the same time. A row with another time was deleted for its own sake.
    if (deletionOf(deleted, source, placed.row.value)?.deleted_at !== deletedAt.get(half.to)) continue;
    const row = adapt(source, placed);
    if (!row || belongsToDeleted(draft, source, row)) continue;
    draft.set(source, row.row.id, row);
    restored.set(source, (restored.get(source) ?? new Map()).set(placed.row.id, deletedAt.get(half.to)));
  }
  for (const [source, times] of restored)
    restoreTakenRows(draft, deleted, { table: source, deletedAt: times, from }, adapt);
}

export function hasCascades(tree: Tree, table: string): boolean {
  return tree.tables.some((source) =>
    tree.define(source).references?.some((reference) => reference.table === table && reference.onDelete === 'cascade'),
  );
}

/** A row that goes with either of two records stays deleted while one of them does. */
function belongsToDeleted(draft: Draft, table: string, { row }: Placed): boolean {
  return (draft.base.define(table).references ?? []).some(
    ({ field, table: target, onDelete }) =>
      onDelete === 'cascade' &&
      referencesIn(row.value, field).some((id) => !draft.find(target, id) && activeTombstone(draft, target, id)),
  );
}
