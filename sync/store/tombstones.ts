import { withFields } from '../../merge/codec/json.js';
import { sameValue } from '../../merge/equality.js';
import { compareInstants } from '../../merge/instant.js';
import type { Placed } from '../../merge/table.js';
import type { Json, JsonRecord } from '../../merge/types.js';
import { BOOKKEEPING, bookkeepingPath, TOMBSTONES } from './bookkeeping.js';
import type { Draft } from './draft.js';
import type { Changes } from './tree-diff.js';
import type { Tree } from './tree.js';

/** It holds no content, so that deleting a record takes its text out of the newest commit. */
export type Tombstone = {
  id: string;
  table: string;
  record_id: string;
  file: string;
  record_created_at?: Json;
  record_updated_at?: Json;
  deleted_at: string;
  deleted_by: string;
  via: 'command' | 'export';
  /** The record has come back since. */
  restored?: true;
};

const PATH = bookkeepingPath(TOMBSTONES);

export function findTombstone(source: Tree | Draft, table: string, id: string): Tombstone | undefined {
  return source.find(TOMBSTONES, `${table}/${id}`, PATH)?.row.value as Tombstone | undefined;
}

export function activeTombstone(source: Tree | Draft, table: string, id: string): Tombstone | undefined {
  const tombstone = findTombstone(source, table, id);
  return tombstone?.restored ? undefined : tombstone;
}

/** A row that plain git put there may be no tombstone at all. */
export function asTombstone({ row: { value } }: Placed): Tombstone[] {
  return [value.table, value.record_id, value.file].every((field) => typeof field === 'string')
    ? [value as Tombstone]
    : [];
}

export function newTombstones(changes: Changes): Tombstone[] {
  return [...(changes.get(TOMBSTONES)?.values() ?? [])].flatMap(({ after }) => (after ? asTombstone(after) : []));
}

/** How a copy of a record stands to its deletion. */
export function compareWithDeleted(
  record: JsonRecord,
  tombstone: Tombstone,
): 'another-record' | 'edited-since' | 'deleted' {
  if (!sameValue(record.created_at, tombstone.record_created_at)) return 'another-record';
  return compareInstants(record.updated_at, tombstone.record_updated_at) > 0 ? 'edited-since' : 'deleted';
}

export function bury(
  draft: Draft,
  table: string,
  { path, row }: Placed,
  origin: Pick<Tombstone, 'deleted_by' | 'via'>,
): void {
  const { created_at, updated_at } = row.value;
  const record = {
    id: `${table}/${row.id}`,
    table,
    record_id: row.id,
    file: path,
    record_created_at: created_at,
    record_updated_at: updated_at,
  };
  draft.put(TOMBSTONES, PATH, { ...record, deleted_at: draft.now.toISOString(), ...origin } satisfies Tombstone);
}

/** Gives each deletion in a draft its tombstone, and marks those whose records are back. */
export function recordDeletions(draft: Draft, actor: () => string, via: Tombstone['via']): void {
  for (const [table, changes] of draft.changes) {
    if (BOOKKEEPING.has(table)) continue;
    for (const [id, { before, after }] of changes) {
      if (before && !after) bury(draft, table, before, { deleted_by: actor(), via });
      else if (!before) alignTombstone(draft, table, id);
    }
  }
}

export function alignTombstone(draft: Draft, table: string, id: string): void {
  const tombstone = findTombstone(draft, table, id);
  if (!tombstone) return;
  const restored = draft.find(table, id, tombstone.file) ? true : undefined;
  if (restored !== tombstone.restored) draft.put(TOMBSTONES, PATH, withFields(tombstone, { restored }));
}
