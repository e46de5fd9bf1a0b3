import { fieldOf, withFields } from '../../merge/codec/json.js';
import { Row } from '../../merge/codec/row.js';
import { canonical, editedFields, sameRow, sameValue } from '../../merge/equality.js';
import type { Versions } from '../../merge/fields/context.js';
import { holdsChange, withChange } from '../../merge/holds-change.js';
import { areDistinct } from '../../merge/id-clash.js';
import { compareAge } from '../../merge/instant.js';
import { withSharedLinesOnce } from '../../merge/shared-lines.js';
import type { Change, Placed, TableDefinition } from '../../merge/table.js';
import type { Json, JsonRecord } from '../../merge/types.js';
import type { Version } from '../store/record-history.js';
import { copiesChanges, sourceOf } from '../store/sources.js';
import type { TableChange } from '../records/tree-diff.js';
import { type TreesToMerge, upTo } from './shared-past.js';

/**
 * A code commit's change counts once, though two clones may each take it in before they meet. Base: priority 2. Ours:
 * 0, from the commit. Theirs: 0 from the commit, then 2 again. From the merge base ours would win, and undo their edit.
 * So such a change is made in the base too, and the result is 2. The same goes for a change that was repeated after a
 * rewrite, when it meets its original on a draft or another remote.
 */
export function withSharedChanges(
  sides: TreesToMerge,
  table: string,
  changes: ReadonlyMap<string, Change>,
): Map<string, Change> {
  const result = new Map(changes);
  const { histories } = sides;
  const touched = copiedChanges(sides);
  for (const id of new Set(touched.filter((change) => change.table === table).map((change) => change.id))) {
    const [ours, theirs] = [sides.ours.find(table, id), sides.theirs.find(table, id)];
    const base = changes.has(id) ? changes.get(id)?.before : ours;
    const definition = sides.theirs.define(table);
    if (!base || [ours, theirs].some((side) => side && areDistinct(definition, base.row, side.row))) continue;
    const paths = [base, ours, theirs].flatMap((placed) => placed?.path ?? []);
    const versions = {
      ours: since(base, upTo(histories.ours.versions(table, id, ...paths), ours).toReversed()),
      theirs: since(base, histories.theirs.versions(table, id, ...paths).toReversed()),
    };
    const shared = sharedBase(definition, base, versions);
    const past = (): Version[] => [...versions.ours, ...versions.theirs];
    const change = withSharedLinesOnce(definition, { before: shared, after: ours }, theirs, past);
    if (change.before !== base) result.set(id, change);
  }
  return result;
}

/** Our side may have undone such a change by hand, and so differ from the base in nothing. */
export function tablesWithCopiedChanges(sides: TreesToMerge): string[] {
  return copiedChanges(sides).map(({ table }) => table);
}

function copiedChanges({ histories, hasCopiedChanges = true }: TreesToMerge): TableChange[] {
  const isOneSided = histories.ours.range.length === 0 || histories.theirs.range.length === 0;
  return isOneSided || !hasCopiedChanges
    ? []
    : [...histories.ours.copiedChanges(), ...histories.theirs.copiedChanges()];
}

/** With no commit in common, a side's history starts before the version that serves as the base. */
function since(base: Placed, oldestFirst: Version[]): Version[] {
  if (oldestFirst[0]?.before) return oldestFirst;
  return oldestFirst.slice(oldestFirst.findIndex(({ after }) => sameRow(after?.row, base.row)) + 1);
}

/** What a rewrite made someone repeat is no older than its original. An equal edit that is later is another edit. */
function mayBeOriginal(other: Version, copy: Version): boolean {
  if (sourceOf(copy.commit) === 'git' || copiesChanges(other.commit)) return true;
  return !other.after || !copy.after || compareAge(other.after.row.value, copy.after.row.value) <= 0;
}

function sharedBase(table: TableDefinition, base: Placed, versions: Record<'ours' | 'theirs', Version[]>): Placed {
  const pairs = [
    [versions.ours, versions.theirs],
    [versions.theirs, versions.ours],
  ] as const;
  let { value } = base.row;
  for (const [own, others] of pairs) {
    // Each of the other side's changes pairs with one of these, and in order: 0, 2, 0 against 0 ends at 0.
    const paired = new Map<string, number>();
    for (const copy of own.filter(({ commit }) => copiesChanges(commit))) {
      const { before, after } = copy;
      if (!before || !after) continue;
      for (const { key, field, change } of changedParts(table, before.row.value, after.row.value)) {
        const holds = (placed: Placed | undefined): boolean =>
          placed !== undefined && holdsChange(table, field, { ...change, theirs: fieldOf(placed.row.value, field) });
        const start = paired.get(key) ?? 0;
        const index = others.findIndex(
          (other, at) => at >= start && holds(other.after) && !holds(other.before) && mayBeOriginal(other, copy),
        );
        if (index < 0) continue;
        paired.set(key, index + 1);
        const shared = withChange(table, field, { ...change, theirs: fieldOf(value, field) });
        if (!sameValue(shared, fieldOf(value, field))) value = withFields(value, { [field]: shared });
      }
    }
  }
  return value === base.row.value ? base : { path: base.path, row: Row.of(value) };
}

interface Part {
  key: string;
  field: string;
  change: Omit<Versions, 'theirs'>;
}

/** Each changed field, and of a set each member, since the other side may have had only some of them. */
export function changedParts(table: TableDefinition, before: JsonRecord, after: JsonRecord): Part[] {
  return editedFields(before, after).flatMap((field): Part[] => {
    const [base, ours] = [fieldOf(before, field), fieldOf(after, field)];
    const [earlier, later] = [base ?? [], ours ?? []];
    if (table.fields.get(field) !== 'set' || !Array.isArray(earlier) || !Array.isArray(later))
      return [{ key: field, field, change: { base, ours } }];
    const onlyIn = (list: Json[], other: Json[]): Json[] => {
      const shared = new Set(other.map(canonical));
      return list.filter((member) => !shared.has(canonical(member)));
    };
    const part = (member: Json, change: Part['change']): Part => ({
      key: `${field} ${canonical(member)}`,
      field,
      change,
    });
    return [
      ...onlyIn(later, earlier).map((member) => part(member, { base: [], ours: [member] })),
      ...onlyIn(earlier, later).map((member) => part(member, { base: [member], ours: [] })),
    ];
  });
}
