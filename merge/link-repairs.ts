import { Row } from './codec/row.js';
import type { Versions } from './fields/context.js';
import {
  completeLink,
  type EditableRecords,
  type Half,
  halvesIn,
  halvesOnlyIn,
  halvesTo,
  hasHalf,
  hasOtherHalf,
  linksOf,
  mirroredFields,
  otherHalf,
  restoreHalf,
  twoEndedFields,
} from './links.js';
import type { FindRecord, Mentioning, Placed, TableDefinition } from './table.js';
import type { Rename } from './types.js';

/** What to change in a table, by id. `undefined` deletes. */
export type Writes = Map<string, Placed | undefined>;

/** A merged table whose links may still need repair, with the versions that it came from. */
export type MergedTable = EditableRecords & Versions<FindRecord>;

/** A table with `writes` laid over it. Edits go there too, and leave the time of a record alone. */
export function withWrites(table: TableDefinition, unwritten: FindRecord, writes: Writes): EditableRecords {
  const find: FindRecord = (id, near) => (writes.has(id) ? writes.get(id) : unwritten(id, near));
  const edit: EditableRecords['edit'] = (id, change) => {
    const placed = find(id);
    if (!placed) return;
    const value = change(placed.row.value);
    if (value !== placed.row.value) writes.set(id, { path: placed.path, row: Row.of(value) });
  };
  return { table, find, edit };
}

/**
 * The links of a record that outlives its deletion come back as the side that kept it has them, with both halves.
 * Base has A linked to B. Ours deletes B, which unlinks A. Theirs edits B. The result has B, and A linked to it.
 */
export function relink(merged: MergedTable, survivors: readonly string[], mentioning: Mentioning): void {
  const { table } = merged;
  const fields = (table.references ?? [])
    .filter((reference) => reference.table === table.name && reference.onDelete === 'unlink')
    .map(({ field }) => field);
  if (fields.length === 0 || survivors.length === 0) return;
  for (const [id, referrers] of referrersById(survivors, fields, mentioning)) {
    const keeper = merged.ours(id) ? merged.ours : merged.theirs;
    const targets = fields.flatMap((field) => linksOf(merged.find, field)(id));
    for (const other of new Set([...referrers, ...targets])) {
      const kept = keeper(other)?.row.value;
      if (kept) {
        for (const half of fields.flatMap((field) => halvesTo(new Set([id]), kept, field)))
          restoreHalf(merged, half, kept);
      }
      for (const [field] of mirroredFields(table)) {
        completeLink(merged, { from: id, field, to: other });
        completeLink(merged, { from: other, field, to: id });
      }
    }
  }
}

/**
 * The two ends of a link are merged apart, and after a rewrite even from different bases.
 * Ours has A and B linked, and theirs has not. If only A's base has the link, the merge takes it for removed from A,
 * and for added to B. The result is the whole link. A half that one side had already is left as it is.
 */
export function rejoinHalves(merged: MergedTable, writes: Writes): void {
  const { table } = merged;
  const written = [...writes.keys()];
  const isAlone = (find: FindRecord, half: Half): boolean =>
    hasHalf(find, half) !== hasOtherHalf({ table, find }, half);
  const changedHalves = (id: string, field: string): Half[] => {
    const placed = writes.get(id);
    const [now, before] = [placed?.row.value, merged.theirs(id, placed?.path)?.row.value];
    return [...halvesOnlyIn(now, before, field), ...halvesOnlyIn(before, now, field)];
  };
  for (const [field, mirror] of mirroredFields(table)) {
    const halves = written.flatMap((id) => [
      ...changedHalves(id, field),
      ...changedHalves(id, mirror).flatMap((half) => otherHalf(table, half) ?? []),
    ]);
    for (const half of halves) {
      if (isAlone(merged.find, half) && !isAlone(merged.ours, half) && !isAlone(merged.theirs, half))
        completeLink(merged, half);
    }
  }
}

/**
 * Ours gave B's id to a new record, which so took over A's link. Theirs edited B, so the new record gets another id.
 * A, which nobody changed, still names only B. The result has A linked to both.
 */
export function relinkRenamed(merged: MergedTable, renames: readonly Rename[]): void {
  for (const { from, to } of renames) {
    const record = merged.find(to)?.row.value;
    for (const half of twoEndedFields(merged.table).flatMap((field) => halvesIn(record, field)))
      if (hasOtherHalf(merged, { ...half, from })) completeLink(merged, half);
  }
}

function referrersById(ids: readonly string[], fields: string[], mentioning: Mentioning): Map<string, Set<string>> {
  const wanted = new Set(ids);
  const referrers = new Map(ids.map((id) => [id, new Set<string>()]));
  for (const row of mentioning(ids)) {
    if (row.fault()) continue;
    for (const { from, to } of fields.flatMap((field) => halvesTo(wanted, row.value, field)))
      referrers.get(to)?.add(from);
  }
  return referrers;
}
