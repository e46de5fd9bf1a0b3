import { fieldOf, withFields } from '../../merge/codec/json.js';
import { Row } from '../../merge/codec/row.js';
import { editedFields, sameValue } from '../../merge/equality.js';
import { holdsChange, withChange } from '../../merge/holds-change.js';
import { areDistinct } from '../../merge/id-clash.js';
import { withSharedLinesOnce } from '../../merge/shared-lines.js';
import type { Change, Placed, TableDefinition } from '../../merge/table.js';
import type { Version } from '../store/record-history.js';
import { sourceOf } from '../store/sources.js';
import type { TableChange } from '../records/tree-diff.js';
import { type TreesToMerge, upTo } from './shared-past.js';

/**
 * A code commit's change counts once, though two clones may each take it in before they meet. Base: priority 2. Ours:
 * 0, from the commit. Theirs: 0 from the commit, then 2 again. From the merge base ours would win, and undo their edit.
 * So such a change is made in the base too, and the result is 2.
 */
export function withSharedChanges(
  sides: TreesToMerge,
  table: string,
  changes: ReadonlyMap<string, Change>,
): Map<string, Change> {
  const result = new Map(changes);
  const { histories } = sides;
  const touched = changesFromGit(sides);
  for (const id of new Set(touched.filter((change) => change.table === table).map((change) => change.id))) {
    const [ours, theirs] = [sides.ours.find(table, id), sides.theirs.find(table, id)];
    const base = changes.has(id) ? changes.get(id)?.before : ours;
    const definition = sides.theirs.define(table);
    if (!base || [ours, theirs].some((side) => side && areDistinct(definition, base.row, side.row))) continue;
    const paths = [base, ours, theirs].flatMap((placed) => placed?.path ?? []);
    const versions = {
      ours: upTo(histories.ours.versions(table, id, ...paths), ours).toReversed(),
      theirs: histories.theirs.versions(table, id, ...paths).toReversed(),
    };
    const shared = sharedBase(definition, base, versions);
    const past = (): Version[] => [...versions.ours, ...versions.theirs];
    const change = withSharedLinesOnce(definition, { before: shared, after: ours }, theirs, past);
    if (change.before !== base) result.set(id, change);
  }
  return result;
}

/** Our side may have undone such a change by hand, and so differ from the base in nothing. */
export function tablesChangedFromGit(sides: TreesToMerge): string[] {
  return changesFromGit(sides).map(({ table }) => table);
}

function changesFromGit({ histories, hasChangesFromGit = true }: TreesToMerge): TableChange[] {
  const isOneSided = histories.ours.range.length === 0 || histories.theirs.range.length === 0;
  return isOneSided || !hasChangesFromGit
    ? []
    : [...histories.ours.changesFromGit(), ...histories.theirs.changesFromGit()];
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
    for (const { before, after } of own.filter(({ commit }) => sourceOf(commit) === 'git')) {
      if (!before || !after) continue;
      for (const field of editedFields(before.row.value, after.row.value)) {
        const change = { base: fieldOf(before.row.value, field), ours: fieldOf(after.row.value, field) };
        const holds = (placed: Placed | undefined): boolean =>
          placed !== undefined && holdsChange(table, field, { ...change, theirs: fieldOf(placed.row.value, field) });
        const start = paired.get(field) ?? 0;
        const index = others.findIndex((other, at) => at >= start && holds(other.after) && !holds(other.before));
        if (index < 0) continue;
        paired.set(field, index + 1);
        const shared = withChange(table, field, { ...change, theirs: fieldOf(value, field) });
        if (!sameValue(shared, fieldOf(value, field))) value = withFields(value, { [field]: shared });
      }
    }
  }
  return value === base.row.value ? base : { path: base.path, row: Row.of(value) };
}
