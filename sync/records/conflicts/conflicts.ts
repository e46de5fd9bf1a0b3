import { isUtf8 } from 'node:buffer';
import { isObject, textOf, withFields } from '../../../merge/codec/json.js';
import { MAX_LINE_BYTES } from '../../../merge/codec/limits.js';
import { Row } from '../../../merge/codec/row.js';
import { canonical, isEmpty } from '../../../merge/equality.js';
import { hexDigest } from '../../../merge/hash.js';
import type { Conflict, Json, JsonRecord } from '../../../merge/types.js';
import { bookkeepingPath, CONFLICTS, ownFilePath } from '../bookkeeping.js';
import type { Draft } from '../draft.js';
import type { Tree } from '../tree.js';
import type { StoredConflict } from '../types.js';
import { abridge, unabridge } from './abridge.js';

const PATH = bookkeepingPath(CONFLICTS);
// Past this, each conflict gets a file of its own, so that the table stays far from the limit of a file.
const MAX_SHARED_FILE_BYTES = 64 * 2 ** 20;
// No record holds a longer text. A whole file that this version doesn't know may.
const MAX_TEXT_LENGTH = MAX_LINE_BYTES;

const addedBytes = new WeakMap<Draft, number>();

export function listConflicts(tree: Tree): StoredConflict[] {
  return [...tree.rows(CONFLICTS)].map(({ row }) => asConflict(row.value));
}

/** With the values that were too large for its row. */
export function wholeConflict(tree: Tree, conflict: StoredConflict): StoredConflict {
  return asConflict({ ...unabridge(tree, conflict), id: conflict.id });
}

export function unreviewedConflicts(tree: Tree): StoredConflict[] {
  return listConflicts(tree).filter((conflict) => !conflict.resolved_at);
}

export function waitingConflicts(tree: Tree): StoredConflict[] {
  return tree.paths(CONFLICTS).some((path) => tree.bytes(path)?.includes('"kept":null'))
    ? unreviewedConflicts(tree).filter((conflict) => conflict.kept === null)
    : [];
}

/** The id comes from the content, so clones that meet the same conflict store it once. */
export function storeConflict(draft: Draft, conflict: Conflict): StoredConflict {
  const { ours_by = null, theirs_by = null } = conflict;
  const created_at = draft.now.toISOString();
  return putConflict(draft, {
    id: conflictId(conflict),
    ...withoutHugeFiles(conflict),
    ours_by,
    theirs_by,
    created_at,
  });
}

/** For findings that would come up again each time the same file is read. */
export function storeConflictOnce(draft: Draft, conflict: Conflict): StoredConflict[] {
  return draft.find(CONFLICTS, conflictId(conflict), PATH) ? [] : [storeConflict(draft, conflict)];
}

/** Returns the row as it was stored, which is abridged if it had to be. */
export function putConflict(draft: Draft, conflict: StoredConflict): StoredConflict {
  const stored = abridge(draft, conflict);
  const row = Row.of(stored);
  const current = draft.find(CONFLICTS, stored.id, PATH);
  const added = (addedBytes.get(draft) ?? 0) + row.bytes.length - (current?.row.bytes.length ?? 0);
  addedBytes.set(draft, added);
  const size = (draft.base.entries.get(PATH)?.size ?? 0) + added;
  // A row that is there already stays where older programs see it, for as long as the file can grow.
  const hasRoom = size <= (current ? 3 : 1) * MAX_SHARED_FILE_BYTES;
  const path = hasRoom ? (current?.path ?? PATH) : ownFilePath(CONFLICTS, stored.id);
  draft.set(CONFLICTS, stored.id, { path, row });
  return stored;
}

export function wholeRecordConflict(
  fields: Pick<Conflict, 'table' | 'record_id' | 'file' | 'kind' | 'ours' | 'theirs' | 'kept'>,
): Conflict {
  const { table, record_id, ...rest } = fields;
  return { table, record_id, field: null, path: [], base: null, ...rest };
}

/** Two records with one id in one file, of which the newer stayed. */
export function duplicateConflict(
  table: string,
  file: string,
  lost: JsonRecord,
  kept: JsonRecord | undefined,
): Conflict {
  return wholeRecordConflict({
    table,
    record_id: lost.id,
    file,
    kind: 'duplicate',
    ours: lost,
    theirs: kept ?? null,
    kept: 'theirs',
  });
}

/** Bytes as a side of a conflict. */
export function bytesAsText(bytes: Buffer): string {
  return isUtf8(bytes) ? bytes.toString() : `base64:${bytes.toString('base64')}`;
}

function conflictId(conflict: Conflict): string {
  const { table, record_id, path, kind, base, ours, theirs } = withoutHugeFiles(conflict);
  return `C-${hexDigest('sha256', canonical([table, record_id, path, kind, base, ours, theirs])).slice(0, 10)}`;
}

/** A row that someone added by hand may lack what every conflict has, or hold it in any type. */
function asConflict(row: JsonRecord): StoredConflict {
  const textOrNull = (value: Json | undefined): string | null => (isEmpty(value) ? null : textOf(value));
  const optionalText = (value: Json | undefined): string | undefined => textOrNull(value) ?? undefined;
  const { companions } = row;
  return withFields(row, {
    table: textOf(row.table),
    record_id: textOrNull(row.record_id),
    field: row.field === '' ? '' : textOrNull(row.field),
    path: Array.isArray(row.path) ? row.path.map(textOf) : [],
    kind: textOrNull(row.kind) ?? 'value',
    base: row.base ?? null,
    ours: row.ours ?? null,
    theirs: row.theirs ?? null,
    kept: row.kept === null || row.kept === 'ours' ? row.kept : 'theirs',
    ours_by: textOrNull(row.ours_by),
    theirs_by: textOrNull(row.theirs_by),
    file: textOf(row.file),
    created_at: textOf(row.created_at),
    resolved_at: row.resolved_at ? optionalText(row.resolved_at) : undefined,
    resolved_by: optionalText(row.resolved_by),
    newer: row.newer === 'ours' || row.newer === 'theirs' ? row.newer : undefined,
    companions: isObject(companions) && [companions.ours, companions.theirs].every(isObject) ? companions : undefined,
  }) as StoredConflict;
}

function withoutHugeFiles(conflict: Conflict): Conflict {
  const shorten = (value: Json): Json =>
    typeof value === 'string' && value.length > MAX_TEXT_LENGTH
      ? `(over 16 MiB; \`git log --reflog -- ${conflict.file}\` lists the commits that hold it)`
      : value;
  return { ...conflict, ours: shorten(conflict.ours), theirs: shorten(conflict.theirs) };
}
