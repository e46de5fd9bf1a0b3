import { fieldOf, isObject, withFields } from '../../merge/codec/json.js';
import { Row } from '../../merge/codec/row.js';
import { editedFields, sameValue } from '../../merge/equality.js';
import { closingFields } from '../../merge/fields/closing.js';
import { otherSide } from '../../merge/fields/context.js';
import { areDistinct } from '../../merge/id-clash.js';
import type { Change, Placed } from '../../merge/table.js';
import type { Json, JsonObject, Side } from '../../merge/types.js';
import { listConflicts } from '../records/conflicts.js';
import type { StoredConflict } from '../records/types.js';
import { type TreesToMerge, upTo } from './shared-past.js';

/** The stored conflicts over a value, in files that the sides disagree on. Without merge commits, none matters here. */
export function earlierChoices({ ours, theirs, hasMerges = true }: TreesToMerge): StoredConflict[] {
  if (!hasMerges) return [];
  const differing = new Set(ours.changedPaths(theirs));
  const conflicts = [...listConflicts(ours), ...listConflicts(theirs)].filter(
    ({ kind, path, file }) => kind === 'value' && path.length > 0 && differing.has(file),
  );
  return [...new Map(conflicts.map((conflict) => [conflict.id, conflict])).values()];
}

/**
 * A value that won a conflict in a merge commit is nobody's new edit. A draft sets priority 0, and main sets 1. Their
 * merge of the two picks 0. Ours picks 0 too, and then someone decides on 1. If the base has 1, their 0 would look like
 * the only change. But they have no edit that we haven't seen, so the base gets their value, and the result is 1.
 */
export function withoutMergeChoices(
  sides: TreesToMerge,
  table: string,
  changes: ReadonlyMap<string, Change>,
  choices: readonly StoredConflict[],
): Map<string, Change> {
  const result = new Map(changes);
  const definition = sides.theirs.define(table);
  const closing = closingFields(definition.closing);
  for (const conflict of choices) {
    const { record_id: id, file, path } = conflict;
    const [field] = path;
    if (conflict.table !== table || typeof id !== 'string' || field === undefined) continue;
    const [ours, theirs] = [sides.ours.find(table, id, file), sides.theirs.find(table, id, file)];
    const base = result.has(id) ? result.get(id)?.before : ours;
    if (!base || !ours || !theirs || [ours, theirs].some(({ row }) => areDistinct(definition, base.row, row))) continue;
    const fields = closing.includes(field) ? closing : [field];
    const values = { ours: valuesOf(ours, fields), theirs: valuesOf(theirs, fields) };
    if (sameValue(values.ours, values.theirs)) continue;

    const hasEdited = (side: Side): boolean => {
      const versions = sides.histories[side].versions(table, id, base.path, ours.path, theirs.path);
      return (side === 'ours' ? upTo(versions, ours) : versions).some(
        ({ before, after }) =>
          !before || editedFields(before.row.value, after?.row.value).some((name) => fields.includes(name)),
      );
    };
    // Only a value that a conflict holds may give way, so nothing is lost if an edit under an earlier id was missed.
    const isChosen = (side: Side): boolean =>
      [conflict.ours, conflict.theirs].some((value) => sameValue(value, valueAt(values[side], path)));
    const chooser = (['ours', 'theirs'] as const).find(
      (side) => isChosen(side) && !hasEdited(side) && hasEdited(otherSide(side)),
    );
    if (chooser === undefined || sameValue(values[chooser], valuesOf(base, fields))) continue;
    const before = { path: base.path, row: Row.of(withFields(base.row.value, values[chooser])) };
    result.set(id, { before, after: ours });
  }
  return result;
}

function valuesOf({ row }: Placed, fields: readonly string[]): JsonObject {
  return Object.fromEntries(fields.map((field) => [field, fieldOf(row.value, field)]));
}

function valueAt(record: JsonObject, path: readonly string[]): Json | undefined {
  return path.reduce<Json | undefined>((value, key) => (isObject(value) ? fieldOf(value, key) : undefined), record);
}
