import { isObject, parseJson, stringifyJson, textOf, withFields } from '../../../merge/codec/json.js';
import { isNestedTooDeep } from '../../../merge/codec/limits.js';
import { otherSide } from '../../../merge/fields/context.js';
import type { Json, JsonObject } from '../../../merge/types.js';
import { ownFilePath, WHOLE_CONFLICTS } from '../bookkeeping.js';
import type { Draft } from '../draft.js';
import type { Tree } from '../tree.js';
import type { StoredConflict } from '../types.js';
import { keptSide } from './conflict-values.js';

// Well under the limit of a line, so that a teammate's older program can still add its decision.
const MAX_ROW_BYTES = 12 * 2 ** 20;
const PART_LENGTH = 2 ** 20;
const MAX_NAME_LENGTH = 1000;

/**
 * A conflict holds up to three values, one level deeper than their records did, so legal records can make a row that
 * is too long or too deep. Such a conflict goes whole into a file of its own, as JSON text cut into parts. Its row
 * names that file, and keeps the value that lost if that fits.
 */
export function abridge(draft: Draft, conflict: StoredConflict): StoredConflict {
  if (fits(conflict)) return conflict;
  const path = ownFilePath(WHOLE_CONFLICTS, conflict.id);
  const { table, record_id, field, path: parts, file, base, ours, theirs, companions } = conflict;
  const text = stringifyJson({ table, record_id, field, path: parts, file, base, ours, theirs, companions });
  for (let start = 0; start < text.length; start += PART_LENGTH) {
    const id = `${path}#${start / PART_LENGTH}`;
    draft.put(WHOLE_CONFLICTS, path, { id, text: text.slice(start, start + PART_LENGTH) });
  }
  const standing = keptSide(conflict);
  const loser = otherSide(standing);
  const outline = { ...outlineOf(conflict), base: null, abridged: true, whole_in: path } as const;
  const withLoser = { ...outline, [standing]: null, [loser]: conflict[loser] } as StoredConflict;
  return fits(withLoser) ? withLoser : { ...withLoser, [loser]: `(too large or too deep for a row; see ${path})` };
}

/** The conflict with all its values. One whose file is gone or damaged stays abridged. */
export function unabridge(tree: Tree, conflict: StoredConflict): StoredConflict {
  if (!conflict.abridged || conflict.whole_in === undefined) return conflict;
  const parts = [...tree.file(ownFilePath(WHOLE_CONFLICTS, conflict.id)).rows.values()];
  const whole = parseWhole(parts.map((row) => textOf(row.parse().text)).join(''));
  return whole ? withFields(conflict, { ...whole, abridged: undefined }) : conflict;
}

function fits(conflict: StoredConflict): boolean {
  const text = stringifyJson(conflict);
  return Buffer.byteLength(text) <= MAX_ROW_BYTES && !isNestedTooDeep(text);
}

/** All but the values. Even an id or a field's name may be most of a line. */
function outlineOf(conflict: StoredConflict): JsonObject {
  const cut = (name: Json | undefined): Json | undefined =>
    typeof name === 'string' ? name.slice(0, MAX_NAME_LENGTH) : name;
  const { table, record_id, field, kind, kept, newer, file } = conflict;
  const { ours_by, theirs_by, created_at, resolved_at, resolved_by } = conflict;
  const names = { table, record_id, field, kind, kept, newer, file };
  const people = { ours_by, theirs_by, created_at, resolved_at, resolved_by };
  return {
    id: conflict.id,
    ...Object.fromEntries(Object.entries({ ...names, ...people }).map(([key, name]) => [key, cut(name)])),
    path: conflict.path.slice(0, 100).map((part) => part.slice(0, MAX_NAME_LENGTH)),
  };
}

function parseWhole(text: string): JsonObject | undefined {
  // Its values are at most three levels deeper than in their records.
  if (isNestedTooDeep(text, 3)) return undefined;
  try {
    const whole = parseJson(text);
    return isObject(whole) ? whole : undefined;
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}
