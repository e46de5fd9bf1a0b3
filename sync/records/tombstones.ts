import { isObject, withFields } from '../../merge/codec/json.js';
import { canonical, sameValue } from '../../merge/equality.js';
import { RENAMED_FROM } from '../../merge/format-fields.js';
import { hexDigest } from '../../merge/hash.js';
import { areDistinct } from '../../merge/id-clash.js';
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
  /** The id is in use again, by this record or another. */
  restored?: true;
};

const PATH = bookkeepingPath(TOMBSTONES);
const MAX_TIME_LENGTH = 80;

export function findTombstone(source: Tree | Draft, table: string, id: string): Tombstone | undefined {
  return source.find(TOMBSTONES, `${table}/${id}`, PATH)?.row.value as Tombstone | undefined;
}

export function activeTombstone(source: Tree | Draft, table: string, id: string): Tombstone | undefined {
  const tombstone = findTombstone(source, table, id);
  return tombstone?.restored ? undefined : tombstone;
}

/** The last deletion of this very record, even if its id has gone to other records since. It may have been undone. */
export function deletionOf(source: Tree | Draft, table: string, record: JsonRecord): Tombstone | undefined {
  const latest = findTombstone(source, table, record.id);
  if (latest && isTombstoneOf(record, latest)) return latest;
  const earlier = source.find(TOMBSTONES, earlierId(table, record.id, record.created_at), PATH)?.row.value.earlier;
  return isObject(earlier) && typeof earlier.file === 'string' ? (earlier as Tombstone) : undefined;
}

/** A deleted record gets a new id when it comes back, if another has taken its own. */
export function deletionUnderOldId(source: Tree | Draft, table: string, record: JsonRecord): Tombstone | undefined {
  const id = record[RENAMED_FROM];
  return typeof id === 'string' ? deletionOf(source, table, { ...record, id }) : undefined;
}

/** Whether a tree that holds the record knows of that deletion, or a later one, and so brought it back on purpose. */
export function isRestoredFrom(tree: Tree, record: JsonRecord, { table, deleted_at }: Tombstone): boolean {
  const own = deletionOf(tree, table, record);
  if (!own || compareInstants(own.deleted_at, deleted_at) < 0) return false;
  return activeTombstone(tree, table, record.id) === undefined;
}

export function isTombstoneOf(record: JsonRecord, tombstone: Tombstone): boolean {
  return sameValue(shorten(record.created_at), shorten(tombstone.record_created_at));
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
  if (!isTombstoneOf(record, tombstone)) return 'another-record';
  return compareInstants(record.updated_at, tombstone.record_updated_at) > 0 ? 'edited-since' : 'deleted';
}

type Origin = Pick<Tombstone, 'deleted_by' | 'via'>;

export function addTombstone(draft: Draft, table: string, placed: Placed, origin: Origin): void {
  const previous = findTombstone(draft, table, placed.row.id);
  draft.put(TOMBSTONES, PATH, describeDeletion(draft, table, placed, origin));
  if (previous) keepIfDisplaced(draft, previous);
}

/** An id has one tombstone. When that of another record has taken its place, this one moves to a row of its own. */
export function keepIfDisplaced(draft: Draft, tombstone: Tombstone): void {
  const standing = findTombstone(draft, tombstone.table, tombstone.record_id);
  if (standing && !sameValue(standing.record_created_at, tombstone.record_created_at)) keepAsEarlier(draft, tombstone);
}

/** For a deleted record that has another id elsewhere. */
export function copyTombstone(draft: Draft, tombstone: Tombstone, id: string): void {
  draft.put(
    TOMBSTONES,
    PATH,
    withFields(tombstone, { id: `${tombstone.table}/${id}`, record_id: id, restored: undefined }),
  );
}

/** Gives each deletion in a draft its tombstone, and marks those whose records are back. */
export function recordDeletions(draft: Draft, actor: () => string, via: Tombstone['via']): void {
  for (const [table, changes] of draft.changes) {
    if (BOOKKEEPING.has(table)) continue;
    for (const [id, { before, after }] of changes) {
      if (before && !after) addTombstone(draft, table, before, { deleted_by: actor(), via });
      else if (!before) alignTombstone(draft, table, id);
      else if (after && areDistinct(draft.base.define(table), before.row, after.row))
        keepAsEarlier(draft, describeDeletion(draft, table, before, { deleted_by: actor(), via }));
    }
  }
}

export function alignTombstone(draft: Draft, table: string, id: string): void {
  const tombstone = findTombstone(draft, table, id);
  if (!tombstone) return;
  const restored = draft.find(table, id, tombstone.file) ? true : undefined;
  if (restored !== tombstone.restored) draft.put(TOMBSTONES, PATH, withFields(tombstone, { restored }));
}

function describeDeletion(draft: Draft, table: string, { path, row }: Placed, origin: Origin): Tombstone {
  return {
    id: `${table}/${row.id}`,
    table,
    record_id: row.id,
    file: path,
    record_created_at: shorten(row.value.created_at),
    record_updated_at: shorten(row.value.updated_at),
    deleted_at: draft.now.toISOString(),
    ...origin,
  };
}

/** It is nested, so that older versions carry the row along and don't take it for a deletion of the id's new record. */
function keepAsEarlier(draft: Draft, tombstone: Tombstone): void {
  const { table, record_id, record_created_at, deleted_at } = tombstone;
  const id = earlierId(table, record_id, record_created_at);
  const kept = draft.find(TOMBSTONES, id, PATH)?.row.value;
  if (kept && compareInstants(kept.deleted_at, deleted_at) >= 0) return;
  draft.put(TOMBSTONES, PATH, { id, deleted_at, earlier: withFields(tombstone, { restored: undefined }) });
}

/** No table's name is empty, so the leading slash keeps these apart from the ids of tombstones. */
function earlierId(table: string, id: string, createdAt: Json | undefined): string {
  return `/${table}/${id}/${canonical(shorten(createdAt))}`;
}

/** A user's table may hold anything under the name of a time. A digest tells it apart as well, and always fits. */
function shorten(time: Json | undefined): Json | undefined {
  const spelling = canonical(time);
  return spelling.length > MAX_TIME_LENGTH ? `sha256:${hexDigest('sha256', spelling)}` : time;
}
