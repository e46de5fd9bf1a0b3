import { fieldOf, isObject, textOf, withFields } from '../../merge/codec/json.js';
import { isEmpty } from '../../merge/equality.js';
import { LedgerError } from '../../merge/error.js';
import { mapVersions, otherSide, type Versions } from '../../merge/fields/context.js';
import { mergeText } from '../../merge/fields/text.js';
import { compareInstants, instantAfter } from '../../merge/instant.js';
import { setField } from '../../merge/set-field.js';
import type { Json, JsonRecord, Side, Strategy } from '../../merge/types.js';
import type { Resolution, StoredConflict } from '../types.js';
import { putConflict, waitingConflicts } from './conflicts.js';
import type { Draft } from './draft.js';
import { putLinked } from './linked-writes.js';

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

/** Decides the waiting conflicts as that strategy would have. They stay unreviewed, like any that it settles. */
export function settleWaiting(draft: Draft, strategy: Exclude<Strategy, 'manual'>): StoredConflict[] {
  return waitingConflicts(draft.base).map((conflict) => {
    const side = strategy === 'newest' ? (conflict.newer ?? 'theirs') : strategy;
    const settled = {
      ...conflict,
      kept: applyResolution(draft, conflict, ['value', 'text'].includes(conflict.kind) ? side : 'keep'),
    };
    putConflict(draft, settled);
    return settled;
  });
}

function applyResolution(draft: Draft, conflict: StoredConflict, resolution: Resolution): Side {
  const standing =
    conflict.kept ??
    (conflict.kind === 'cycle' || (conflict.kind === 'delete-edit' && conflict.ours === null) ? 'theirs' : 'ours');
  // For these, the stored value of the side that stands is not what the record should hold.
  const isStanding =
    resolution === standing && (conflict.abridged || conflict.kind === 'broken-line' || conflict.kind === 'cycle');
  if (resolution === 'keep' || isStanding) return standing;
  const value = typeof resolution === 'string' ? conflict[resolution] : resolution.value;
  if (conflict.path.length === 0) replaceRecord(draft, conflict, value);
  else replaceField(draft, conflict, value, typeof resolution === 'string' ? resolution : undefined);
  return typeof resolution === 'string' ? resolution : standing;
}

function replaceField(draft: Draft, conflict: StoredConflict, value: Json, side: Side | undefined): void {
  const current = draft.find(conflict.table, conflict.record_id ?? '', conflict.file);
  if (!current) {
    const hint = `Bring it back with \`sl restore ${conflict.record_id}\`, or run \`sl conflicts resolve ${conflict.id} --keep\`.`;
    throw new LedgerError('NOT_FOUND', `${conflict.record_id} has been deleted since conflict ${conflict.id}.`, hint);
  }
  const table = draft.base.define(conflict.table);
  const companions = Object.entries((side && conflict.companions?.[side]) ?? {}).map(
    ([field, other]) => [field, isEmpty(other) ? undefined : other] as const,
  );
  const chosen = side && conflict.kind === 'text' ? (withLinesOf(side, conflict, current.row.value) ?? value) : value;
  const record = withFields(setField(table, current.row.value, conflict.path, chosen), Object.fromEntries(companions));
  const hasMoved = table.pathOf?.(record) !== table.pathOf?.(current.row.value);
  putLinked(
    draft,
    conflict.table,
    (hasMoved && table.pathOf?.(record)) || current.path,
    table.derive?.(record) ?? record,
  );
}

/** Only the lines that clashed change sides. Those that merged, or were edited since, stay. */
function withLinesOf(side: Side, conflict: StoredConflict, record: JsonRecord): string | undefined {
  const [field = '', ...nested] = conflict.path;
  if (isEmpty(conflict.base) || nested.length > 0) return undefined;
  const merge = (strategy: Side, texts: Versions): string =>
    mergeText({ rules: new Map(), strategy, age: 0, hasBase: true, conflicts: [] }, [], mapVersions(texts, textOf));
  return merge('ours', {
    base: merge(otherSide(side), conflict),
    ours: merge(side, conflict),
    theirs: fieldOf(record, field),
  });
}

function replaceRecord(draft: Draft, conflict: StoredConflict, value: Json): void {
  if (value === null) {
    if (conflict.record_id !== null) draft.set(conflict.table, conflict.record_id, undefined, conflict.file);
    return;
  }
  if (
    !isObject(value) ||
    typeof value.id !== 'string' ||
    value.id !== (conflict.record_id ?? value.id) ||
    draft.base.tableAt(conflict.file) !== conflict.table
  ) {
    const hint = `Give the whole record as JSON with --value, or run \`sl conflicts resolve ${conflict.id} --keep\`.`;
    throw new LedgerError(
      'INVALID_INPUT',
      `That side of ${conflict.id} is not a record with the id ${conflict.record_id ?? 'it had'}.`,
      hint,
    );
  }
  const current = draft.find(conflict.table, value.id, conflict.file);
  // Choosing the record that survived must not undo the edits made to it since.
  if (current && conflict.kind === 'delete-edit' && compareInstants(current.row.value.updated_at, value.updated_at) > 0)
    return;
  putLinked(draft, conflict.table, current?.path ?? conflict.file, value as JsonRecord);
}
