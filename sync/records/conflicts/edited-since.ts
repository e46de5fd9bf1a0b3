import { fieldOf, isObject, stringsOf, textOf } from '../../../merge/codec/json.js';
import { editedFields, isEmpty, sameValue } from '../../../merge/equality.js';
import { mapVersions, type MergeContext, otherSide, type Versions } from '../../../merge/fields/context.js';
import { mergeText } from '../../../merge/fields/text.js';
import { mergeValue } from '../../../merge/fields/value.js';
import { compareInstants } from '../../../merge/instant.js';
import type { TableDefinition } from '../../../merge/table.js';
import type { Conflict, Json, JsonRecord, Side } from '../../../merge/types.js';
import type { Tree } from '../tree.js';
import { findRecordOf, keptSide, valueAt } from './conflict-values.js';

/** Whether the field, or the record, now holds something other than what the conflict left there. */
export function isEditedSince(tree: Tree, conflict: Conflict): boolean {
  if (tree.tableAt(conflict.file) === undefined) return false;
  const table = tree.define(conflict.table);
  const record = findRecordOf(tree, conflict)?.row.value;
  const standing = keptSide(conflict);
  if (conflict.path.length === 0) return isRecordEdited(table, record, conflict[standing]);
  if (!record) return true;
  const companions = Object.entries(conflict.companions?.[standing] ?? {});
  if (companions.some(([field, value]) => !sameValue(fieldOf(record, field), value))) return true;
  const current = valueAt(table, record, conflict.path);
  if (sameValue(current, conflict[standing])) return false;
  if (conflict.kind === 'cycle') return areLinksEdited(conflict, current);
  return !possibleMerges(table, conflict).some((merged) => sameValue(current, merged));
}

/**
 * A text with one side's lines where the two clashed. Lines that merged, or that were edited since, stay, unless such
 * an edit is in the very lines that clashed. Without a base there are no such lines to tell apart.
 */
export function withLinesOf(
  side: Side,
  conflict: Conflict,
  record: JsonRecord | undefined,
): { text: string; replacesEdit: boolean } | undefined {
  const [field, ...deeper] = conflict.path;
  if (conflict.kind !== 'text' || isEmpty(conflict.base) || field === undefined || deeper.length > 0) return undefined;
  const current = fieldOf(record, field);
  const merge = (strategy: Side, texts: Versions, conflicts: MergeContext['conflicts'] = []): string =>
    mergeText({ rules: new Map(), strategy, age: 0, hasBase: true, conflicts }, [], mapVersions(texts, textOf));
  const clashes: MergeContext['conflicts'] = [];
  const versions = { base: merge(otherSide(side), conflict), ours: merge(side, conflict), theirs: current };
  const text = merge('ours', versions, clashes);
  // If the side that stands has to be put back, an edit took it out.
  return { text, replacesEdit: clashes.length > 0 || side === keptSide(conflict) };
}

function isRecordEdited(table: TableDefinition, record: JsonRecord | undefined, stood: Json): boolean {
  if (!record || !isObject(stood)) return (record !== undefined) !== isObject(stood);
  // A merge mends links by itself, and leaves `updated_at` alone when it does.
  const isLater = compareInstants(record.updated_at, stood.updated_at) > 0;
  const links = new Set((table.references ?? []).map(({ field }) => field.split('.')[0]));
  return editedFields(record, stood).some((field) => isLater || !links.has(field));
}

/** Breaking a cycle leaves the links that both sides had, and some of those that only one had. */
function areLinksEdited(conflict: Conflict, current: Json | undefined): boolean {
  const [ours, theirs, now] = [stringsOf(conflict.ours), stringsOf(conflict.theirs), stringsOf(current)];
  return (
    now.some((id) => !ours.includes(id) && !theirs.includes(id)) ||
    theirs.some((id) => !now.includes(id) && (ours.includes(id) || !stringsOf(conflict.base).includes(id)))
  );
}

/** A text or a list may stand as a mix of both sides. Which side was newer is not stored, so each is tried. */
function possibleMerges(table: TableDefinition, conflict: Conflict): (Json | undefined)[] {
  const standing = keptSide(conflict);
  const place = { path: conflict.path, rule: conflict.path.join('.') };
  const context = { rules: table.fields, hasBase: !isEmpty(conflict.base) };
  const ageOfStanding = standing === 'ours' ? 1 : -1;
  const ways = [
    { strategy: standing, age: 1 },
    { strategy: standing, age: -1 },
    { strategy: 'newest', age: ageOfStanding },
  ] as const;
  const merges = ways.map((way) => mergeValue({ ...context, ...way, conflicts: [] }, place, conflict));
  return merges.filter((merged) => !sameValue(merged, conflict[otherSide(standing)]));
}
