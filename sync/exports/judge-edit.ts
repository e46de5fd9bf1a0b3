import { fieldOf, withFields } from '../../merge/codec/json.js';
import { Row } from '../../merge/codec/row.js';
import { editedFields, sameRow, sameValue } from '../../merge/equality.js';
import { areDistinct } from '../../merge/id-clash.js';
import { compareAge, compareInstants, parseInstant } from '../../merge/instant.js';
import { samePlaced } from '../../merge/record.js';
import type { Placed } from '../../merge/table.js';
import type { JsonRecord } from '../../merge/types.js';
import type { Source } from '../store/sources.js';
import { deletionOf } from '../records/tombstones.js';
import { findStamping, withoutTakenChanges } from './counted-once.js';
import { judgeAcrossLostHistory } from './lost-history.js';
import { withDroppedFields } from './same-records.js';
import { judgeWithoutBase } from './snapshot.js';
import type { Edit, FullEdit, Judgement, Standing } from './step.js';

/** Cuts an edit down to what its writer changed and the ledger has not taken in yet. */
export function judgeEdit(standing: Standing, edit: Edit, source: Source): Judgement {
  const { table, current } = standing;
  if (!edit.after) return edit.before && isNewDeletion(standing, edit.before) ? { change: edit } : {};
  const base = edit.before ?? (source === 'git' ? firstVersion(standing, edit.after) : undefined);
  const after = { ...edit.after, row: withDroppedFields(table, (base ?? current)?.row, edit.after.row) };
  if (sameRow(current?.row, after.row) && (source !== 'hand' || current?.path === after.path)) return {};
  if (edit.isUndo || (base && areDistinct(table, base.row, after.row))) return { change: { before: base, after } };
  if (!base) return isPlainAddition(standing, after, source) ? { change: edit } : judgeWithoutBase(standing, after);
  const goesBack = compareAge(after.row.value, base.row.value) < 0;
  // The usual edit by hand, which needs no history.
  if (source === 'hand' && !goesBack && samePlaced(base, current)) return { change: { before: base, after } };
  const full = { ...edit, before: base, after };
  return goesBack ? judgeOlderVersion(standing, full, source) : judgeAgainstHistory(standing, full, source);
}

function isPlainAddition({ tree, table, current }: Standing, { row }: Placed, source: Source): boolean {
  return source === 'hand' && !current && !deletionOf(tree, table.name, row.value);
}

/** A commit that adds a record which the ledger has already starts from the ledger's first version, at the earliest. */
function firstVersion(standing: Standing, { path }: Placed): Placed | undefined {
  const row = standing.changes()[0]?.after?.row;
  return row && { path, row };
}

/** A deletion that the ledger has had, and someone has undone since, does not count again. */
function isNewDeletion({ current, changes }: Standing, base: Placed): boolean {
  if (!current) return false;
  if (samePlaced(base, current)) return true;
  return !changes().some(({ before, after }) => before && !after && compareAge(before.row.value, base.row.value) >= 0);
}

function judgeAgainstHistory(standing: Standing, edit: FullEdit, source: Source): Judgement {
  const { before, after } = edit;
  const changes = standing.changes();
  const first = changes[0];
  const age = first?.after ? compareAge(after.row.value, first.after.row.value) : 1;
  if (source === 'git' && age < 0) return { isLeftOut: true };
  const base = withoutTakenChanges(standing, edit, source);
  if (base.path === after.path && editedFields(base.row.value, after.row.value).length === 0) return {};
  const doubtful = source === 'git' ? judgeAcrossLostHistory(standing, edit, base) : undefined;
  if (doubtful) return doubtful;
  // A version with the time of the one that the ledger began with may come before it or after it.
  const mayBePast = source === 'git' && age === 0 && first?.source === 'snapshot';
  if (mayBePast && sameRow(first.after?.row, before.row) && !edit.earlierEdits?.().length)
    return judgeWithoutBase(standing, after);
  const isKnownBase = changes.some((change) => sameRow(change.after?.row, before.row));
  return { change: { before: base, after }, prefersLedger: mayBePast && !isKnownBase };
}

/** The row's `updated_at` is before its base's. It is an old version, or its writer's clock is wrong. */
function judgeOlderVersion(standing: Standing, edit: FullEdit, source: Source): Judgement {
  const { before, after } = edit;
  const changes = standing.changes();
  const versions = changes.flatMap((change) => change.after?.row.value ?? []);
  const stamped = findStamping(changes, edit)?.after?.row.value;
  if (!stamped) {
    if (isBeforeTheLedger(after.row.value, versions[0], source === 'git' || edit.isInOldCopy))
      return { isLeftOut: true };
    const row = Row.of(withFields(after.row.value, { updated_at: before.row.value.updated_at }));
    return judgeAgainstHistory(standing, { ...edit, after: { ...after, row } }, source);
  }
  // An old version changes nothing. A value in it that the ledger never had was typed into it.
  const typed = editedFields(before.row.value, after.row.value).filter(
    (field) => !versions.some((version) => sameValue(fieldOf(version, field), fieldOf(after.row.value, field))),
  );
  if (typed.length === 0) return { isLeftOut: true };
  const row = Row.of(
    withFields(after.row.value, Object.fromEntries(typed.map((field) => [field, fieldOf(stamped, field)]))),
  );
  const base = withoutTakenChanges(standing, { ...edit, before: { ...after, row } }, source);
  if (editedFields(base.row.value, after.row.value).length === 0) return { isLeftOut: true };
  return { change: { before: base, after }, isLeftOut: true };
}

/** No version is older than its record, so such a time is a wrong clock. So is one early time in an otherwise fresh file. */
function isBeforeTheLedger(record: JsonRecord, first: JsonRecord | undefined, isInOldCopy = false): boolean {
  if (!first || parseInstant(record.updated_at) === undefined || compareAge(record, first) >= 0) return false;
  const sinceCreation = compareInstants(record.updated_at, record.created_at);
  return sinceCreation === 0 || (sinceCreation > 0 && isInOldCopy);
}
