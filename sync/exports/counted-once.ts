import { fieldOf, isObject, withFields } from '../../merge/codec/json.js';
import { Row } from '../../merge/codec/row.js';
import { canonical, editedFields, isEmpty, sameRow, sameValue } from '../../merge/equality.js';
import { closingFields } from '../../merge/fields/closing.js';
import { holdsChange } from '../../merge/holds-change.js';
import { compareAge, compareInstants } from '../../merge/instant.js';
import type { Change, Closing, Placed } from '../../merge/table.js';
import type { Json, JsonRecord } from '../../merge/types.js';
import type { Source } from '../store/sources.js';
import { listConflicts } from '../records/conflicts.js';
import { findTombstone } from '../records/tombstones.js';
import type { PastChange } from './ledger-past.js';
import { lastSeenByWriter } from './seen-by-writer.js';
import type { FullEdit, Standing } from './step.js';

type Value = Json | undefined;
/** Whether a version of the record has the change in it. */
type Holds = (version: Placed | undefined) => boolean;

/**
 * A change counts once for the whole team. A commit sets priority 0, the ledger takes that in, and someone sets 2 again.
 * The next clone to check the commit out must leave it at 2. This returns the edit's base with such changes made in it.
 */
export function withoutTakenChanges(standing: Standing, edit: FullEdit, source: Source): Placed {
  const [before, after] = [edit.before.row.value, edit.after.row.value];
  const changes = standing.changes();
  const sinceBase = changesSince(changes, edit.before.row, source);
  const stamping = findStamping(changes, edit);
  const seen = seenValues(standing, edit, stamping);
  const baseValue = (field: string): Value => {
    const [from, to] = [fieldOf(before, field), fieldOf(after, field)];
    const fromBase = (): Value => advance(standing, edit, field, [from, to], sinceBase);
    if (!stamping || !seen.has(field)) return fromBase();
    // The writer surely saw what the stamping change set. Other values may have been merged in afterwards.
    if (!setsField(stamping, field) && sameValue(fromBase(), to)) return to;
    return advance(standing, edit, field, [seen.get(field), to], changes.slice(changes.indexOf(stamping) + 1));
  };
  const fields = new Set([...editedFields(before, after), ...seen.keys()]);
  const base = withFields(before, Object.fromEntries([...fields].map((field) => [field, baseValue(field)])));
  const hasMoved = sinceBase.some((change) => change.after?.path === edit.after.path);
  const path = hasMoved ? edit.after.path : edit.before.path;
  return { path, row: Row.of(withClosingTaken(standing, edit, base, source)) };
}

/** The ledger's change that gave the record the `updated_at` that the edit brings. Its writer must have had that export. */
export function findStamping(changes: readonly PastChange[], { before, after }: FullEdit): PastChange | undefined {
  if (compareAge(before.row.value, after.row.value) === 0) return undefined;
  return changes.find((change) => change.after && compareAge(change.after.row.value, after.row.value) === 0);
}

/**
 * A command set priority 2 to 1, then someone typed 0 into the export and committed it. The commit says 2 to 0, but its
 * writer saw 1. Texts and lists are left out: the ledger's may hold a teammate's lines that were merged in later.
 */
function seenValues({ table }: Standing, { after }: FullEdit, stamping: Change | undefined): Map<string, Value> {
  const stamped = (stamping?.after ?? after).row.value;
  const values = editedFields(stamped, after.row.value).map((field) => [field, fieldOf(stamped, field)] as const);
  return new Map(values.filter(([field, value]) => !table.fields.has(field) && !isObject(value)));
}

/** A file that is edited by hand is as recent as can be, so of several equal versions in the ledger it is the last. */
function changesSince(changes: readonly PastChange[], base: Row, source: Source): PastChange[] {
  const position = source === 'hand' ? changes.findLastIndex(({ after }) => sameRow(after?.row, base)) : -1;
  if (position >= 0) return changes.slice(position + 1);
  return changes.filter(({ after }) => after && compareAge(after.row.value, base.value) >= 0);
}

function setsField({ before, after }: Change, field: string): boolean {
  return before !== undefined && !sameValue(fieldOf(before.row.value, field), fieldOf(after?.row.value, field));
}

/** The field's base value with the parts of the change that are taken in already. In a set, each member is a part. */
function advance(
  standing: Standing,
  edit: FullEdit,
  field: string,
  [from, to]: [Value, Value],
  since: PastChange[],
): Value {
  if (sameValue(from, to)) return to;
  const { table } = standing;
  const isOwnExport = findStamping(standing.changes(), edit) !== undefined;
  const wasGiven = (holds: (value: Value) => boolean): boolean =>
    isGiven(standing, edit, since, (placed) => placed !== undefined && holds(fieldOf(placed.row.value, field)));
  if (table.fields.get(field) === 'set' && [from, to].every((value) => Array.isArray(value ?? []))) {
    const has = (list: Value, member: Json): boolean =>
      Array.isArray(list) && list.some((other) => canonical(other) === canonical(member));
    const [earlier, later] = [(from ?? []) as Json[], (to ?? []) as Json[]];
    const wasRemoved = (member: Json): boolean =>
      wasGiven((list) => !has(list, member)) || (isOwnExport && wentWithDeletion(standing, field, member));
    return [
      ...earlier.filter((member) => has(later, member) || !wasRemoved(member)),
      ...later.filter((member) => !has(earlier, member) && wasGiven((list) => has(list, member))),
    ];
  }
  const isTaken =
    (isOwnExport && isEmpty(to) && wentWithDeletion(standing, field, from)) ||
    wasGiven((value) => holdsChange(table, field, { base: from, ours: to, theirs: value })) ||
    (since.some((change) => setsField(change, field)) && hasLostBefore(standing, edit.id, field, [from, to]));
  return isTaken ? to : baseOfContest(standing, edit, field, from, since);
}

/**
 * The ledger went from priority 2 to 1 and back, and a commit says 2 to 3. Its writer may have replaced the 1, and never
 * have seen the second 2. From a base of 1 that is a conflict, so both values are kept.
 */
function baseOfContest(standing: Standing, edit: FullEdit, field: string, from: Value, since: PastChange[]): Value {
  const { table, current } = standing;
  const isPlain = !table.fields.has(field) && !isObject(from) && !closingFields(table.closing).includes(field);
  if (!edit.earlierEdits || !isPlain || !sameValue(fieldOf(current?.row.value, field), from)) return from;
  const settings = since.filter((change) => setsField(change, field));
  const hasLeft = settings.some(({ before }) => sameValue(fieldOf(before?.row.value, field), from));
  const last = settings.at(-1);
  const isUnseen = last?.after && last.source === 'hand' && compareAge(last.after.row.value, edit.before.row.value) > 0;
  if (!hasLeft || !isUnseen) return from;
  const seen = lastSeenByWriter(standing, edit);
  return seen && standing.leadsTo(last, seen) ? from : fieldOf(last.before?.row.value, field);
}

/**
 * Commits may set 0, then 2, then 0 again, without moving `updated_at`. The second 0 is taken in only when the ledger
 * has given 0 twice, so the times that the code's history took the value away are counted too.
 */
function isGiven(standing: Standing, edit: FullEdit, since: readonly PastChange[], holds: Holds): boolean {
  const { current, changes } = standing;
  if (holds(current)) return true;
  const gives = ({ before, after }: Change): boolean => holds(after) && !holds(before);
  const base = edit.before.row.value;
  const missed = edit.earlierEdits && findMissedGift(changes(), edit.before.row, holds);
  const gifts = new Set(
    withoutSeenUndone(standing, edit, [...since.filter(gives), ...(missed ? [missed] : [])], holds),
  );
  const start = missed?.after?.row.value ?? base;
  const mayRepeat = gifts.size > 0 && (missed !== undefined || compareAge(base, edit.after.row.value) === 0);
  const timesUndone = (mayRepeat ? (edit.earlierEdits?.() ?? []) : []).filter(
    ({ before, after }) => before && compareAge(before.row.value, start) >= 0 && holds(before) && !holds(after),
  ).length;
  if (gifts.size > timesUndone) return true;
  // A cherry-pick may put the change on a base that is later than its undoing.
  const originalBase = changes().some((change) => change.before && gives(change)) && edit.originalBase?.();
  if (!originalBase || compareAge(originalBase, base) >= 0) return false;
  return changes().some(({ after }) => after && holds(after) && compareAge(after.row.value, originalBase) >= 0);
}

/** If the writer had a later version without the value, then the commit gives it anew. */
function withoutSeenUndone(standing: Standing, edit: FullEdit, gifts: PastChange[], holds: Holds): PastChange[] {
  const seen = gifts.length > 0 ? lastSeenByWriter(standing, edit) : undefined;
  return seen && !holds(seen.after) ? gifts.filter((gift) => !standing.leadsTo(gift, seen)) : gifts;
}

/**
 * An issue was closed at 10:00. A clone that had not synced labelled it at 10:05, and committed that. Its next commit,
 * after a sync, brings the closing. So a change that the ledger held at the base's time, and the base lacks, counts too.
 */
function findMissedGift(changes: readonly PastChange[], base: Row, holds: Holds): PastChange | undefined {
  const ageOf = ({ after }: Change): number => (after ? compareAge(after.row.value, base.value) : 1);
  const untilBase = changes.filter((change) => ageOf(change) <= 0);
  // Several versions may have the base's time. Those before the base itself, if it is among them, are its past.
  const own = untilBase.findLastIndex(({ after }) => sameRow(after?.row, base));
  const held = untilBase.findLastIndex(({ after }) => holds(after));
  // A later change that lacks the value, and lacked it before too, is from the other side of a merge.
  const isUndone = untilBase.slice(held + 1).some(({ before }) => holds(before));
  const isAtBase = !isUndone || (held > own && untilBase.slice(held).every((change) => ageOf(change) === 0));
  return isAtBase ? untilBase.slice(0, held + 1).findLast(({ before }) => !holds(before)) : undefined;
}

/** A deletion takes the links to its record along. If the record is back, so are they, and that removal is no news. */
function wentWithDeletion({ tree, table }: Standing, field: string, target: Json | undefined): boolean {
  const reference = table.references?.find((other) => other.field === field && other.onDelete === 'unlink');
  return (
    reference !== undefined &&
    typeof target === 'string' &&
    findTombstone(tree, reference.table, target)?.restored === true
  );
}

/** A change that lost to another is in no version of the record, but in a conflict. */
function hasLostBefore({ tree }: Standing, id: string, field: string, [from, to]: [Value, Value]): boolean {
  return listConflicts(tree).some(
    ({ record_id, field: contested, kind, base, ours, theirs }) =>
      record_id === id &&
      contested === field &&
      (kind === 'snapshot' || sameValue(base, from)) &&
      (sameValue(ours, to) || sameValue(theirs, to)),
  );
}

/** The time and the reason of a closing go with it. If that is taken in and was undone, they are no news by themselves. */
function withClosingTaken(standing: Standing, edit: FullEdit, base: JsonRecord, source: Source): JsonRecord {
  const { closing } = standing.table;
  if (!closing) return base;
  const after = edit.after.row.value;
  const hasNewState = (record: JsonRecord | undefined): boolean =>
    sameValue(record?.[closing.state], after[closing.state]);
  const isUndone =
    !hasNewState(edit.before.row.value) && hasNewState(base) && !hasNewState(standing.current?.row.value);
  if (!isUndone && !(source === 'git' && isOldClosing(standing, edit, closing))) return base;
  return withFields(base, Object.fromEntries(closingFields(closing).map((field) => [field, fieldOf(after, field)])));
}

/** A clone that has not heard of a reopening may commit the closing again, on a later base. Its time gives it away. */
function isOldClosing({ changes }: Standing, { before, after }: FullEdit, { time }: Closing): boolean {
  const [base, closedAt] = [before.row.value, after.row.value[time]];
  if (isEmpty(closedAt) || sameValue(base[time], closedAt) || compareInstants(closedAt, base.updated_at) >= 0)
    return false;
  const versions = changes().flatMap((change) => change.after?.row.value ?? []);
  const closed = versions.findIndex((version) => sameValue(version[time], closedAt) && compareAge(version, base) < 0);
  return closed >= 0 && versions.slice(closed).some((version) => isEmpty(version[time]));
}
