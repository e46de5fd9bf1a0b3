// What the ledger holds in the place that a conflict is about.
import { fieldOf, withFields } from '../../merge/codec/json.js';
import { canonical } from '../../merge/equality.js';
import { UPDATED_AT } from '../../merge/format-fields.js';
import { hexDigest } from '../../merge/hash.js';
import type { Json, JsonObject, JsonRecord } from '../../merge/types.js';
import { findRecordOf, valueAt } from '../../sync/records/conflicts/conflict-values.js';
import { rowOf } from '../../sync/records/conflicts/unique-rows.js';
import type { Draft } from '../../sync/records/draft.js';
import type { Tree } from '../../sync/records/tree.js';
import type { StoredConflict } from '../../sync/records/types.js';

export function recordOf(source: Tree | Draft, conflict: StoredConflict): JsonRecord | undefined {
  return findRecordOf(source, conflict)?.row.value;
}

export function currentValue(source: Tree | Draft, tree: Tree, conflict: StoredConflict): Json {
  if (tree.tableAt(conflict.file) === undefined) return conflict.theirs;
  return valueAt(tree.define(conflict.table), recordOf(source, conflict), conflict.path) ?? null;
}

/** The other fields that a decision sets, as a status takes its reason along. */
export function currentCompanions(source: Tree | Draft, conflict: StoredConflict): JsonObject {
  const record = recordOf(source, conflict);
  const fields = Object.keys(conflict.companions?.ours ?? {}).filter((field) => field !== conflict.field);
  return Object.fromEntries(fields.map((field) => [field, fieldOf(record, field) ?? null]));
}

/** Of all that a decision could replace. */
export function stateDigest(tree: Tree, conflict: StoredConflict): string {
  const record = recordOf(tree, conflict);
  const otherRow = conflict.kind === 'unique' ? rowOf(conflict, 'theirs') : undefined;
  const state =
    conflict.path.length > 0
      ? [record !== undefined, currentValue(tree, tree, conflict), currentCompanions(tree, conflict)]
      : [record, otherRow && tree.find(conflict.table, otherRow.id)?.row.value].map((row) =>
          row ? withFields(row, { [UPDATED_AT]: undefined }) : null,
        );
  return hexDigest('sha256', canonical([conflict.id, conflict.resolved_at ?? null, state]));
}
