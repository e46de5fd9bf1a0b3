import { fieldOf, isObject } from '../../merge/codec/json.js';
import { canonical, editedFields, isEmpty, sameValue } from '../../merge/equality.js';
import { closingFields } from '../../merge/fields/closing.js';
import { describeConflict } from '../../merge/fields/context.js';
import type { MergeResult } from '../../merge/merge-changes.js';
import type { Change } from '../../merge/table.js';
import type { Conflict, Json, Strategy } from '../../merge/types.js';
import type { TreesToMerge } from './shared-past.js';

/**
 * After a squash, nothing shows whether a label or a value that one side lacks was removed there or never arrived.
 * The merge keeps it. These conflicts say so, and let someone remove it again.
 */
export function doubtfulRemovals(
  sides: Pick<TreesToMerge, 'theirs' | 'histories' | 'lostHistory'> & { strategy: Strategy },
  table: string,
  changes: ReadonlyMap<string, Change>,
  { writes, outcomes, conflicts }: MergeResult,
): Conflict[] {
  const closing = closingFields(sides.theirs.define(table).closing);
  const reported = new Set(conflicts.map(({ record_id, path }) => `${record_id} ${path[0]}`));
  return [...changes].flatMap(([id, { before, after: ours }]) => {
    if (before || !ours || outcomes.get(id) !== 'changed-by-both') return [];
    const theirs = sides.theirs.find(table, id, ours.path);
    if (!theirs) return [];
    const merged = writes.get(id) ?? theirs;
    const ourPast = sides.histories.ours.versions(table, id, ours.path, theirs.path);
    return editedFields(ours.row.value, theirs.row.value).flatMap((field): Conflict[] => {
      if (closing.includes(field) || reported.has(`${id} ${field}`)) return [];
      const [our, their, result] = [ours, theirs, merged].map(({ row }) => fieldOf(row.value, field));
      const earlier = ourPast.map(({ after }) => fieldOf(after?.row.value, field));
      if (!mayUndoRemoval(our, their, sides.lostHistory === 'either' ? [their] : earlier)) return [];
      const conflict = describeConflict(sides.strategy, {
        kind: 'value',
        path: [field],
        versions: { base: undefined, ours: our, theirs: their },
        kept: sameValue(result, their) ? 'theirs' : 'ours',
      });
      return [{ table, record_id: id, ...conflict, file: merged.path }];
    });
  });
}

/** They may have removed any part that they lack. Of those that we lack, our history tells, if it is whole. */
function mayUndoRemoval(ours: Json | undefined, theirs: Json | undefined, earlier: (Json | undefined)[]): boolean {
  const [our, their, onceOurs] = [new Set(partsOf(ours)), new Set(partsOf(theirs)), new Set(earlier.flatMap(partsOf))];
  return [...our].some((part) => !their.has(part)) || [...their].some((part) => !our.has(part) && onceOurs.has(part));
}

/** What can be removed from a value: each item of a list, at any depth, or a plain value as a whole. */
function partsOf(value: Json | undefined): string[] {
  if (isEmpty(value)) return [];
  if (Array.isArray(value)) return value.map(canonical);
  if (!isObject(value)) return [''];
  return Object.entries(value).flatMap(([key, inner]) => partsOf(inner).map((part) => `${key}.${part}`));
}
