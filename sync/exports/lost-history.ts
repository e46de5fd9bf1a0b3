// A squash of the ledger's branch hides which changes were taken in before it, and which of those were undone.
import { fieldOf } from '../../merge/codec/json.js';
import { editedFields, sameRow, sameValue } from '../../merge/equality.js';
import { compareAge, compareInstants } from '../../merge/instant.js';
import type { Placed } from '../../merge/table.js';
import { conflictWithoutBase } from './snapshot.js';
import type { FullEdit, Judgement, Standing } from './step.js';

/**
 * Judges what is left of a commit's edit, from `base`, if it may date from the history that is lost.
 * It is taken in, since the next export would otherwise commit its undoing. The values that it replaces are stored.
 */
export function judgeAcrossLostHistory(standing: Standing, edit: FullEdit, base: Placed): Judgement | undefined {
  const { table, current } = standing;
  const first = firstAfterLostHistory(standing);
  if (!current || !first || !mayStartBefore(standing, edit, first)) return undefined;
  const { after } = edit;
  const isSameIn = (version: Placed, field: string): boolean =>
    sameValue(fieldOf(version.row.value, field), fieldOf(current.row.value, field));
  const findings = editedFields(base.row.value, after.row.value)
    .filter((field) => !isSameIn(after, field))
    // Where both changed a plain value, the merge stores a conflict of its own.
    .filter((field) => table.fields.has(field) || isSameIn(base, field))
    .map((field) => conflictWithoutBase(table, field, { ours: after, theirs: current }, 'ours'));
  return { change: { before: base, after }, findings };
}

/** The ledger's first version of the record, unless that is the record's birth or came from an export. */
function firstAfterLostHistory({ changes }: Standing): Placed | undefined {
  const [first] = changes();
  if (!first?.after || first.source !== 'hand') return undefined;
  const { updated_at, created_at } = first.after.row.value;
  return first.isInFirstCommit || compareInstants(updated_at, created_at) > 0 ? first.after : undefined;
}

function mayStartBefore({ changes }: Standing, edit: FullEdit, first: Placed): boolean {
  const { before, after, originalBase, isBaseUnsure } = edit;
  if (isBaseUnsure) return true;
  const isKnownBase = changes().some((change) => sameRow(change.after?.row, before.row));
  if (!isKnownBase && compareAge(before.row.value, first.row.value) <= 0) return true;
  // A cherry-pick of an old change leaves the time of its new base as it is.
  const original = compareAge(before.row.value, after.row.value) === 0 ? originalBase?.() : undefined;
  return original !== undefined && compareAge(original, first.row.value) < 0;
}
