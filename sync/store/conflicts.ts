import { textOf } from '../../merge/codec/json.js';
import { canonical } from '../../merge/equality.js';
import { hexDigest } from '../../merge/hash.js';
import type { Conflict, Json, JsonRecord } from '../../merge/types.js';
import type { StoredConflict } from '../types.js';
import { bookkeepingPath, CONFLICTS } from './bookkeeping.js';
import type { Draft } from './draft.js';
import type { Tree } from './tree.js';

const PATH = bookkeepingPath(CONFLICTS);
// A row holds up to three values, and must itself stay under the limit of a line.
const MAX_VALUE_LENGTH = 4 * 2 ** 20;

const storedValues = new WeakMap<Tree, Set<string>>();

export function listConflicts(tree: Tree): StoredConflict[] {
  // A row that someone added by hand may lack what every conflict has.
  const blank = {
    table: '',
    record_id: null,
    field: null,
    path: [],
    kind: 'value',
    base: null,
    ours: null,
    theirs: null,
    kept: 'theirs',
    file: '',
    created_at: '',
  };
  return [...tree.rows(CONFLICTS)].map(
    ({ row }) =>
      Object.assign({ id: row.id }, blank, row.value, {
        path: Array.isArray(row.value.path) ? row.value.path.map(textOf) : [],
      }) as StoredConflict,
  );
}

/** Whether a conflict of that record holds the value, on either side. */
export function isStoredValue(tree: Tree, recordId: string, value: Json): boolean {
  const key = (id: string | null, side: Json): string => `${id}\n${canonical(side)}`;
  const values =
    storedValues.get(tree) ??
    new Set(
      listConflicts(tree).flatMap(({ record_id, ours, theirs }) => [key(record_id, ours), key(record_id, theirs)]),
    );
  storedValues.set(tree, values);
  return values.has(key(recordId, value));
}

export function unreviewedConflicts(tree: Tree): StoredConflict[] {
  return listConflicts(tree).filter((conflict) => !conflict.resolved_at);
}

export function waitingConflicts(tree: Tree): StoredConflict[] {
  return tree.bytes(PATH)?.includes('"kept":null')
    ? unreviewedConflicts(tree).filter((conflict) => conflict.kept === null)
    : [];
}

/** The id comes from the content, so clones that meet the same conflict store it once. */
export function storeConflict(draft: Draft, conflict: Conflict): StoredConflict {
  const stored = { id: conflictId(conflict), ...withinLineLimit(conflict), created_at: draft.now.toISOString() };
  putConflict(draft, stored);
  return stored;
}

/** For findings that would come up again each time the same file is read. */
export function storeConflictOnce(draft: Draft, conflict: Conflict): StoredConflict[] {
  return draft.find(CONFLICTS, conflictId(conflict), PATH) ? [] : [storeConflict(draft, conflict)];
}

export function putConflict(draft: Draft, conflict: StoredConflict): void {
  draft.put(CONFLICTS, PATH, conflict);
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

function conflictId({ table, record_id, path, kind, base, ours, theirs }: Conflict): string {
  return `C-${hexDigest('sha256', canonical([table, record_id, path, kind, base, ours, theirs])).slice(0, 10)}`;
}

/** Gives up the values that can be found elsewhere, the base and the winner, before the one that lost. */
function withinLineLimit(conflict: Conflict): Conflict {
  const isLarge = (value: Json): boolean => Buffer.byteLength(canonical(value)) > MAX_VALUE_LENGTH;
  if (![conflict.base, conflict.ours, conflict.theirs].some(isLarge)) return conflict;
  return { ...conflict, base: null, [conflict.kept ?? 'ours']: null, abridged: true };
}
