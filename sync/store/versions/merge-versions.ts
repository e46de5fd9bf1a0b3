// What a merge commit did itself, as against what it brought along from one of its parents.
import { fieldOf, withFields } from '../../../merge/codec/json.js';
import { Row } from '../../../merge/codec/row.js';
import { editedFields, sameValue } from '../../../merge/equality.js';
import { samePlaced } from '../../../merge/record.js';
import type { Placed } from '../../../merge/table.js';
import type { Commit } from '../../git/commits.js';
import type { TableChange } from '../../records/tree-diff.js';

/** Marks the merge of a data branch. Its second parent was never a state of this branch. */
export const DATA_BRANCH_TRAILER = 'Merged: draft';

export function mergesDataBranch({ message }: Pick<Commit, 'message'>): boolean {
  return message.includes(`\n${DATA_BRANCH_TRAILER}\n`);
}

/**
 * From a merge's changes against each parent, the records that it left unlike any of them. `before` differs from
 * `after` only in values that no parent had: with our title and their priority, it differs in nothing.
 */
export function ownChanges([first = [], ...others]: readonly TableChange[][]): TableChange[] {
  const byRecord = others.map((changes) => new Map(changes.map((change) => [recordKey(change), change])));
  return first.flatMap((change) => {
    const against = [change, ...byRecord.flatMap((changes) => changes.get(recordKey(change)) ?? [])];
    if (against.length <= others.length) return [];
    const parents = against.flatMap(({ before }) => before ?? []);
    return { ...change, before: change.after ? withoutOwnValues(change.after, parents) : change.before };
  });
}

/** A version that a merge only put together, or chose. It is part of a record's past, but nobody's edit. */
export function isCarriedOver({ before, after }: TableChange): boolean {
  return after !== undefined && samePlaced(before, after);
}

export function recordKey({ table, id }: TableChange): string {
  return `${table}/${id}`;
}

function withoutOwnValues(after: Placed, parents: readonly Placed[]): Placed | undefined {
  const [first] = parents;
  if (!first || [after, ...parents].some(({ row }) => row.fault())) return first;
  const { value } = after.row;
  const own = editedFields(first.row.value, value).filter(
    (field) => !parents.some(({ row }) => sameValue(fieldOf(row.value, field), fieldOf(value, field))),
  );
  const path = parents.some((parent) => parent.path === after.path) ? after.path : first.path;
  const earlier = Object.fromEntries(own.map((field) => [field, fieldOf(first.row.value, field)]));
  return { path, row: own.length === 0 ? after.row : Row.of(withFields(value, earlier)) };
}
