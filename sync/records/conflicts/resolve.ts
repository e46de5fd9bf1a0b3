import { isObject, withFields } from '../../../merge/codec/json.js';
import { editedFields, isEmpty } from '../../../merge/equality.js';
import { LedgerError } from '../../../merge/error.js';
import { instantAfter } from '../../../merge/instant.js';
import { setField } from '../../../merge/set-field.js';
import type { Json, JsonRecord, Side, Strategy } from '../../../merge/types.js';
import { Draft } from '../draft.js';
import { putLinked } from '../links/linked-writes.js';
import type { Tree } from '../tree.js';
import type { Resolution, StoredConflict } from '../types.js';
import { findRecordOf, keptSide } from './conflict-values.js';
import { putConflict, wholeConflict } from './conflicts.js';
import { isEditedSince, withLinesOf } from './edited-since.js';
import { keepOneRow, undoesLaterChange } from './unique-rows.js';

/** Applies a decision to the record, and marks the conflict as reviewed. Call `unlinkDeleted` after the last one. */
export function resolveConflict(
  draft: Draft,
  conflict: StoredConflict,
  resolution: Resolution,
  actor: string,
): StoredConflict {
  const kept = applyResolution(draft, conflict, resolution);
  const resolved = {
    ...conflict,
    kept,
    resolved_at: instantAfter(conflict.resolved_at, draft.now),
    resolved_by: actor,
  };
  putConflict(draft, resolved);
  return resolved;
}

/**
 * Decides the waiting conflicts as that strategy would have, except that an edit made since stays.
 * They stay unreviewed, like any that it settles.
 */
export function settleWaiting(
  draft: Draft,
  waiting: readonly StoredConflict[],
  strategy: Exclude<Strategy, 'manual'>,
): StoredConflict[] {
  return waiting.map((stored) => {
    const conflict = wholeConflict(draft.base, stored);
    const side = strategy === 'newest' ? (conflict.newer ?? 'theirs') : strategy;
    const canSwitch =
      ['value', 'text'].includes(conflict.kind) &&
      findRecordOf(draft, conflict) !== undefined &&
      !replacesLaterEdit(draft.base, conflict, side);
    return putConflict(draft, { ...conflict, kept: applyResolution(draft, conflict, canSwitch ? side : 'keep') });
  });
}

/** Whether a decision would change what someone wrote after the conflict. */
export function replacesLaterEdit(tree: Tree, conflict: StoredConflict, resolution: Resolution): boolean {
  if (resolution === 'keep') return false;
  if (conflict.kind === 'unique' && typeof resolution === 'string')
    return undoesLaterChange(tree, conflict, resolution);
  if (!isEditedSince(tree, conflict)) return false;
  const trial = new Draft(tree);
  applyResolution(trial, conflict, resolution);
  const [before, after] = [tree, trial].map((source) => findRecordOf(source, conflict)?.row.value);
  if (editedFields(before, after).length === 0) return false;
  if (typeof resolution === 'object') return true;
  return withLinesOf(resolution, conflict, before)?.replacesEdit ?? true;
}

function applyResolution(draft: Draft, conflict: StoredConflict, resolution: Resolution): Side {
  const standing = keptSide(conflict);
  const isTable = draft.base.tableAt(conflict.file) === conflict.table;
  // For these, the stored value of the side that stands is not what the record should hold.
  const isAsItStands =
    conflict.abridged ||
    !isTable ||
    conflict.kind === 'broken-line' ||
    conflict.kind === 'cycle' ||
    (conflict.kind === 'delete-edit' &&
      conflict.path.length === 0 &&
      conflict[standing] !== null &&
      findRecordOf(draft, conflict) !== undefined);
  if (resolution === 'keep' || (resolution === standing && isAsItStands)) return standing;
  if (!isTable) throw cannotApply(conflict, `${conflict.file} is no table that this version can write`);
  const [side, value] =
    typeof resolution === 'string' ? [resolution, conflict[resolution]] : [undefined, resolution.value];
  if (side && conflict.abridged && conflict.whole_in !== undefined)
    throw cannotApply(conflict, `${conflict.whole_in}, which held its values, is gone or damaged`);
  if (side && conflict.kind === 'unique') keepOneRow(draft, conflict, side);
  else if (conflict.path.length === 0) replaceRecord(draft, conflict, value);
  else replaceField(draft, conflict, value, side);
  return side ?? standing;
}

function replaceField(draft: Draft, conflict: StoredConflict, value: Json, side: Side | undefined): void {
  const current = findRecordOf(draft, conflict);
  if (!current) {
    const hint = `Bring it back with \`sl restore ${conflict.record_id}\`, or run \`sl conflicts resolve ${conflict.id} --keep\`.`;
    throw new LedgerError('NOT_FOUND', `${conflict.record_id} has been deleted since conflict ${conflict.id}.`, hint);
  }
  const table = draft.base.define(conflict.table);
  const companions = Object.entries((side && conflict.companions?.[side]) ?? {}).map(
    ([field, other]) => [field, isEmpty(other) ? undefined : other] as const,
  );
  const lines = side && withLinesOf(side, conflict, current.row.value);
  const chosen = lines ? lines.text : value;
  const record = withFields(setField(table, current.row.value, conflict.path, chosen), Object.fromEntries(companions));
  if (record.id !== current.row.id) throw cannotApply(conflict, "it would change the record's id");
  const home = table.pathOf?.(record);
  const hasMoved = home !== undefined && home !== table.pathOf?.(current.row.value);
  putLinked(draft, conflict.table, hasMoved ? home : current.path, table.derive?.(record) ?? record);
}

function replaceRecord(draft: Draft, conflict: StoredConflict, value: Json): void {
  if (value === null) {
    if (conflict.record_id !== null) draft.set(conflict.table, conflict.record_id, undefined, conflict.file);
    return;
  }
  if (!isObject(value) || typeof value.id !== 'string' || value.id !== (conflict.record_id ?? value.id)) {
    const hint = `Give the whole record as JSON with --value, or run \`sl conflicts resolve ${conflict.id} --keep\`.`;
    throw new LedgerError(
      'INVALID_INPUT',
      `That side of ${conflict.id} is not a record with the id ${conflict.record_id ?? 'it had'}.`,
      hint,
    );
  }
  const current = draft.find(conflict.table, value.id, conflict.file);
  putLinked(draft, conflict.table, current?.path ?? conflict.file, value as JsonRecord);
}

function cannotApply({ id }: StoredConflict, cause: string): LedgerError {
  const hint = `Run \`sl conflicts resolve ${id} --keep\` to accept what stands.`;
  return new LedgerError('INVALID_INPUT', `That choice can't be applied to ${id}: ${cause}.`, hint);
}
