import { refuseCycle, refuseCyclesSince } from '../../../merge/cycles.js';
import type { Neighbours } from '../../../merge/graph.js';
import { compareInstants, instantAfter, parseInstant } from '../../../merge/instant.js';
import {
  type EditableRecords,
  type Half,
  halvesOnlyIn,
  halvesTo,
  linksOf,
  type Records,
  restoreHalf,
  setLink,
  setOtherHalf,
} from '../../../merge/links.js';
import type { Placed, Reference } from '../../../merge/table.js';
import type { JsonRecord } from '../../../merge/types.js';
import type { Draft } from '../draft.js';
import { findTombstone } from '../tombstones.js';
import { rowsMentioningAny, type Tree } from '../tree.js';

/** Stores a record, and keeps the other ends of its links in step. A link that would close a cycle is refused. */
export function putLinked(draft: Draft, table: string, path: string, record: JsonRecord): JsonRecord {
  const current = draft.find(table, record.id, path);
  const stored = current ? draft.update(table, current, record, path) : addRecord(draft, table, path, record);
  const records = editableRecords(draft, table);
  const before = current?.row.value;
  for (const { field } of records.table.edges ?? []) {
    for (const half of halvesOnlyIn(before, record, field)) setOtherHalf(records, half, false);
    for (const half of halvesOnlyIn(record, before, field)) {
      refuseCycle(records, half);
      setOtherHalf(records, half, true);
    }
  }
  return stored;
}

/** Deletes records with the links to them, and with the rows that are declared to go with them. */
export function deleteLinked(draft: Draft, table: string, ids: readonly string[]): void {
  for (const id of ids) draft.set(table, id, undefined);
  const taken = new Map<string, Set<string>>();
  for (const { source, onDelete, half } of referrers(draft, draft.base, table, ids)) {
    if (onDelete === 'cascade') taken.set(source, (taken.get(source) ?? new Set<string>()).add(half.from));
    else setLink(editableRecords(draft, source), half, false);
  }
  for (const [source, rows] of taken) deleteLinked(draft, source, [...rows]);
}

/** Completes the deletions in a draft all at once, which takes one pass over the tables instead of one for each. */
export function unlinkDeleted(draft: Draft): void {
  // Listed first, since deleting adds to the draft's changes.
  const deleted = [...draft.changes].map(([table, changes]) => ({
    table,
    ids: [...changes].filter(([, { after }]) => !after).map(([id]) => id),
  }));
  for (const { table, ids } of deleted) deleteLinked(draft, table, ids);
}

/** Brings deleted records back as they were in an earlier tree, with what their deletion took along. */
export function restoreLinked(draft: Draft, from: Tree, records: readonly { table: string; placed: Placed }[]): void {
  const missing = records.filter(({ table, placed }) => !draft.find(table, placed.row.id, placed.path));
  for (const { table, placed } of missing) draft.set(table, placed.row.id, placed);
  for (const table of new Set(missing.map((record) => record.table))) {
    const ids = missing.filter((record) => record.table === table).map(({ placed }) => placed.row.id);
    for (const { source, onDelete, placed, half } of referrers(from, from, table, ids)) {
      if (onDelete === 'cascade') restoreLinked(draft, from, [{ table: source, placed }]);
      else restoreHalf(editableRecords(draft, source), half, placed.row.value);
    }
  }
}

/** A draft's table, for setting links in. An edit gives a record a later time, unless `keepsTime` says otherwise. */
export function editableRecords(draft: Draft, table: string, keepsTime?: (placed: Placed) => boolean): EditableRecords {
  const edit: EditableRecords['edit'] = (id, change) => {
    const placed = draft.find(table, id);
    if (!placed) return;
    const record = change(placed.row.value);
    if (record === placed.row.value) return;
    if (keepsTime?.(placed)) draft.put(table, placed.path, record);
    else draft.update(table, placed, record);
  };
  return { table: draft.base.define(table), find: draft.finder(table), edit };
}

export function recordsOf(tree: Tree, table: string): Records {
  return { table: tree.define(table), find: tree.finder(table) };
}

export function linksIn(source: Draft | Tree, table: string, field: string): Neighbours {
  return linksOf(source.finder(table), field);
}

export function refuseNewCycles(draft: Draft): void {
  for (const [table, changes] of draft.changes)
    refuseCyclesSince(draft.base.finder(table), editableRecords(draft, table), [...changes.keys()]);
}

/** Adds a record. One that was deleted gets a time later than it had then. */
export function addRecord(draft: Draft, table: string, path: string, record: JsonRecord): JsonRecord {
  const deleted = findTombstone(draft, table, record.id)?.record_updated_at;
  const stored =
    parseInstant(deleted) === undefined || compareInstants(record.updated_at, deleted) > 0
      ? record
      : { ...record, updated_at: instantAfter(deleted, draft.now) };
  draft.put(table, path, stored);
  return stored;
}

interface Referrer {
  /** The table of the row that refers. */
  source: string;
  placed: Placed;
  half: Half;
  onDelete: Reference['onDelete'];
}

/** The rows that a deletion of these records acts on, by the definitions in `tree`. */
export function referrers(rows: Draft | Tree, tree: Tree, table: string, ids: readonly string[]): Referrer[] {
  const wanted = new Set(ids);
  return tree.tables.flatMap((source) => {
    const references = (tree.define(source).references ?? []).filter(
      (reference) => reference.table === table && reference.onDelete,
    );
    if (references.length === 0 || ids.length === 0) return [];
    return rowsMentioningAny(rows, source, ids).flatMap((placed) =>
      references.flatMap(({ field, onDelete }) =>
        halvesTo(wanted, placed.row.value, field).map((half) => ({ source, placed, half, onDelete })),
      ),
    );
  });
}
