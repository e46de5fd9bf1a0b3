import { fieldOf, textOf, withFields } from '../../merge/codec/json.js';
import { Row } from '../../merge/codec/row.js';
import { canonical, differingFields, sameValue } from '../../merge/equality.js';
import type { TableDefinition } from '../../merge/table.js';
import type { Json } from '../../merge/types.js';

type Value = Json | undefined;

/**
 * The base of a commit's row. What a merge took from any parent was changed there, and has counted already.
 * Parents with the labels [a, b] and [c] were merged to [a, c, d]. Only d is the merge's own change.
 */
export function baseInMerge(table: TableDefinition, parents: readonly Row[], row: Row): Row | undefined {
  const [first] = parents;
  if (!first || parents.length === 1) return first;
  const values = differingFields(first.value, row.value).map((field) => {
    const earlier = parents.map((parent) => fieldOf(parent.value, field));
    return [field, baseValue(table, field, earlier, fieldOf(row.value, field))] as const;
  });
  return Row.of(withFields(first.value, Object.fromEntries(values)));
}

function baseValue(table: TableDefinition, field: string, earlier: Value[], merged: Value): Value {
  if (earlier.some((value) => sameValue(value, merged))) return merged;
  const rule = table.fields.get(field);
  if (rule === 'set' && [merged, ...earlier].every((value) => Array.isArray(value ?? []))) {
    const { inherited, removed } = compareParts(earlier.map(membersOf), membersOf(merged));
    return [...inherited, ...removed];
  }
  if (rule === 'text') {
    const { inherited, removed } = compareParts(earlier.map(linesOf), linesOf(merged));
    // A removed line has no place among the merged ones, so such a text counts from the first parent.
    if (removed.length === 0) return inherited.join('\n');
  }
  return earlier[0];
}

/** The merge's parts that some parent has, and the parts that it lacks though every parent has them. */
function compareParts<T extends Json>(parents: T[][], merged: T[]): { inherited: T[]; removed: T[] } {
  const inParents = parents.map((parts) => new Set(parts.map(canonical)));
  const inMerged = new Set(merged.map(canonical));
  const isEverywhere = (part: T): boolean => inParents.every((parts) => parts.has(canonical(part)));
  return {
    inherited: merged.filter((part) => inParents.some((parts) => parts.has(canonical(part)))),
    removed: (parents[0] ?? []).filter((part) => isEverywhere(part) && !inMerged.has(canonical(part))),
  };
}

function membersOf(value: Value): Json[] {
  return Array.isArray(value) ? value : [];
}

function linesOf(value: Value): string[] {
  return textOf(value) === '' ? [] : textOf(value).split('\n');
}
