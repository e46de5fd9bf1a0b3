import { fieldOf, isObject } from '../../../merge/codec/json.js';
import { indexItems } from '../../../merge/fields/lists.js';
import type { Placed, TableDefinition } from '../../../merge/table.js';
import type { Conflict, Json, JsonRecord, Side } from '../../../merge/types.js';
import type { Draft } from '../draft.js';
import type { Tree } from '../tree.js';

/** The record that a conflict is about. A conflict about a whole file has none. */
export function findRecordOf(source: Tree | Draft, { table, record_id, file }: Conflict): Placed | undefined {
  return record_id === null ? undefined : source.find(table, record_id, file);
}

/** The side whose value is in the record, also while the conflict waits for a decision. */
export function keptSide({ kept, kind, ours }: Conflict): Side {
  if (kept !== null) return kept;
  const isOurDeletion = kind === 'delete-edit' && ours === null;
  return kind === 'cycle' || isOurDeletion ? 'theirs' : 'ours';
}

/** The value at a conflict's path. In a keyed list, a part of the path is an item's key. */
export function valueAt(
  table: TableDefinition,
  record: JsonRecord | undefined,
  path: readonly string[],
): Json | undefined {
  let value: Json | undefined = record;
  const fields: string[] = [];
  for (const key of path) {
    const rule = table.fields.get(fields.join('.'));
    if (Array.isArray(value) && typeof rule === 'object' && 'keyedBy' in rule) {
      value = indexItems(value, rule.keyedBy).get(key);
    } else {
      value = isObject(value) ? fieldOf(value, key) : undefined;
      fields.push(key);
    }
  }
  return value;
}
