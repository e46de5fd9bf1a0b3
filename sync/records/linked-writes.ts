import { LedgerError } from '../../merge/error.js';
import { cyclicGroups, findPath, type Neighbours } from '../../merge/graph.js';
import { compareInstants, instantAfter, parseInstant } from '../../merge/instant.js';
import { referencesIn, withLink, withLinkBack } from '../../merge/references.js';
import type { Placed, Reference } from '../../merge/table.js';
import type { JsonRecord } from '../../merge/types.js';
import type { Draft } from './draft.js';
import { findTombstone } from './tombstones.js';
import { rowsMentioningAny, type Tree } from './tree.js';

/** Stores a record, and keeps the other ends of its links in step. A link that would close a cycle is refused. */
export function putLinked(draft: Draft, table: string, path: string, record: JsonRecord): JsonRecord {
  const current = draft.find(table, record.id, path);
  const stored = current ? draft.update(table, current, record, path) : addRecord(draft, table, path, record);
  for (const { field, mirror } of draft.base.define(table).edges ?? []) {
    const before = new Set(current ? referencesIn(current.row.value, field) : []);
    const after = new Set(referencesIn(record, field));
    for (const other of new Set([...before, ...after])) {
      if (before.has(other) === after.has(other)) continue;
      if (after.has(other)) refuseCycle(draft, table, field, [record.id, other]);
      if (mirror) editRecord(draft, table, other, (target) => withLink(target, mirror, record.id, after.has(other)));
    }
  }
  return stored;
}

/** Deletes records with the links to them, and with the rows that are declared to go with them. */
export function deleteLinked(draft: Draft, table: string, ids: readonly string[]): void {
  for (const id of ids) draft.set(table, id, undefined);
  const taken = new Map<string, Set<string>>();
  for (const { source, reference, placed, id } of referrers(draft, draft.base, table, ids)) {
    if (reference.onDelete === 'cascade')
      taken.set(source, (taken.get(source) ?? new Set<string>()).add(placed.row.id));
    else editRecord(draft, source, placed.row.id, (record) => withLink(record, reference.field, id, false));
  }
  for (const [source, rows] of taken) deleteLinked(draft, source, [...rows]);
}

/** Completes the deletions in a draft all at once, which takes one pass over the tables instead of one for each. */
export function unlinkDeleted(draft: Draft): void {
  const deleted = [...draft.changes].map(
    ([table, changes]) => [table, [...changes].flatMap(([id, { after }]) => (after ? [] : id))] as const,
  );
  for (const [table, ids] of deleted) deleteLinked(draft, table, ids);
}

/** Brings deleted records back as they were in an earlier tree, with what their deletion took along. */
export function restoreLinked(draft: Draft, from: Tree, records: readonly { table: string; placed: Placed }[]): void {
  const missing = records.filter(({ table, placed }) => !draft.find(table, placed.row.id, placed.path));
  for (const { table, placed } of missing) draft.set(table, placed.row.id, placed);
  for (const table of new Set(missing.map((record) => record.table))) {
    const ids = missing.filter((record) => record.table === table).map(({ placed }) => placed.row.id);
    for (const { source, reference, placed, id } of referrers(from, from, table, ids)) {
      const { field, onDelete } = reference;
      if (onDelete === 'cascade') restoreLinked(draft, from, [{ table: source, placed }]);
      else editRecord(draft, source, placed.row.id, (record) => withLinkBack(record, field, id, placed.row.value));
    }
  }
}

export function editRecord(draft: Draft, table: string, id: string, edit: (record: JsonRecord) => JsonRecord): void {
  const placed = draft.find(table, id);
  if (placed) draft.update(table, placed, edit(placed.row.value));
}

export function linksIn(source: Draft | Tree, table: string, field: string): Neighbours {
  return (id) => {
    const placed = source.find(table, id);
    return placed ? referencesIn(placed.row.value, field) : [];
  };
}

export function refuseCycle(draft: Draft, table: string, field: string, [from, to]: [string, string]): void {
  const path = findPath(to, from, linksIn(draft, table, field));
  // People read "blocks" more easily than "blocked by".
  const mirror = draft.base.define(table).edges?.find((edge) => edge.field === field)?.mirror;
  if (path) throw cycleError(mirror ?? field, mirror ? [from, ...path].toReversed() : [from, ...path]);
}

/** One pass over the graph, for a write that adds many links. Cycles that were there before are let be. */
export function refuseNewCycles(draft: Draft): void {
  for (const [table, changes] of draft.changes) {
    for (const { field } of draft.base.define(table).edges ?? []) {
      const [now, before] = [linksIn(draft, table, field), linksIn(draft.base, table, field)];
      for (const group of cyclicGroups(changes.keys(), now)) {
        for (const from of group) {
          const to = now(from).find((other) => group.has(other) && !before(from).includes(other));
          if (to !== undefined) refuseCycle(draft, table, field, [from, to]);
        }
      }
    }
  }
}

function cycleError(field: string, cycle: string[]): LedgerError {
  const shown = cycle.length > 12 ? [...cycle.slice(0, 6), `(${cycle.length - 9} more)`, ...cycle.slice(-3)] : cycle;
  const message = `That would make a cycle of "${field}" links: ${shown.join(' → ')}.`;
  return new LedgerError(
    'CYCLE',
    message,
    'Remove one of those links first, with `sl issue unlink`. Nothing was changed.',
    { cycle },
  );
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
  source: string;
  reference: Reference;
  placed: Placed;
  id: string;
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
      references.flatMap((reference) =>
        referencesIn(placed.row.value, reference.field)
          .filter((id) => wanted.has(id))
          .map((id) => ({ source, reference, placed, id })),
      ),
    );
  });
}
