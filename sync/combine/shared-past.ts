import { fieldOf, textOf } from '../../merge/codec/json.js';
import { Row } from '../../merge/codec/row.js';
import { editedFields, sameRow } from '../../merge/equality.js';
import { otherSide } from '../../merge/fields/context.js';
import { commonEnds } from '../../merge/fields/line-diff.js';
import { areDistinct } from '../../merge/id-clash.js';
import { compareAge, compareInstants } from '../../merge/instant.js';
import { isReplacedAlike } from '../../merge/reused-ids.js';
import type { Change, Placed } from '../../merge/table.js';
import type { JsonRecord, Side } from '../../merge/types.js';
import type { RecordHistory, Version } from '../store/record-history.js';
import { bookkeepingPath, TOMBSTONES } from '../records/bookkeeping.js';
import {
  activeTombstone,
  asTombstone,
  compareWithDeleted,
  deletionOf,
  findTombstone,
  isRestoredFrom,
  isTombstoneOf,
  type Tombstone,
} from '../records/tombstones.js';
import type { Tree } from '../records/tree.js';

export type LostHistory = 'theirs' | 'either';

export interface TreesToMerge {
  base: Tree;
  ours: Tree;
  theirs: Tree;
  /** Each side's commits since the base. */
  histories: { ours: RecordHistory; theirs: RecordHistory };
  /** False if none of those repeats a change from elsewhere, which spares looking for them. */
  hasCopiedChanges?: boolean | undefined;
  /** False if none of those is a merge commit. */
  hasMerges?: boolean | undefined;
  /** The base is not in their history, but is what we last synced before they rewrote it. */
  isRewritten?: boolean | undefined;
  /** In a recovery, or a draft's merge: the side whose history may have been squashed, which hides versions in common. */
  lostHistory?: LostHistory | undefined;
  /** In a merge with no base: the commits that both sides still have, and what they come to together. */
  shared?: { history: RecordHistory; tree: Tree } | undefined;
}

/**
 * Two clones can take in the same record from a tracked file, each by itself, so that the merge base lacks it.
 * This finds such records a base of their own. Otherwise the staler copy would undo edits and deletions.
 */
export function withSharedPast(
  sides: TreesToMerge,
  table: string,
  changes: ReadonlyMap<string, Change>,
  ourDeletions: readonly Tombstone[],
): Map<string, Change> {
  const result = new Map(changes);
  const [definition, theirRecords] = [sides.theirs.define(table), sides.theirs.finder(table)];
  for (const [id, { before, after }] of changes) {
    if (!after) continue;
    const isEdit = before && !isReplacedAlike(definition, { before, after }, theirRecords);
    result.set(id, {
      before: isEdit ? baseOfEdit(sides, table, before, after) : baseOfAddition(sides, table, after),
      after,
    });
  }
  for (const { table: deletedIn, record_id: id, file } of ourDeletions) {
    const theirs = deletedIn === table && !changes.has(id) ? sides.theirs.find(table, id, file) : undefined;
    const before = theirs && baseOfDeleted(sides, table, theirs, 'ours');
    if (before) result.set(id, { before, after: undefined });
  }
  return result;
}

/** The deletion of that very record on one side. Older versions overwrote its tombstone, which the history still has. */
export function deletionOn(
  sides: Omit<TreesToMerge, 'base'>,
  side: Side,
  table: string,
  record: JsonRecord,
): Tombstone | undefined {
  const tombstone = deletionOf(sides[side], table, record);
  const latest = findTombstone(sides[side], table, record.id);
  if (tombstone || !latest) return tombstone;
  return sides.histories[side]
    .versions(TOMBSTONES, latest.id, bookkeepingPath(TOMBSTONES))
    .flatMap(({ after }) => (after ? asTombstone(after) : []))
    .find((earlier) => !earlier.restored && isTombstoneOf(record, earlier));
}

/**
 * Both took in the same new lines of a text, then each added its own. From the merge base, those would come twice.
 * After a rewrite any change may have reached both sides, through another remote, with no commit in common to show it.
 */
function baseOfEdit(sides: TreesToMerge, table: string, base: Placed, ours: Placed): Placed {
  const { id } = ours.row;
  const theirs = sides.theirs.find(table, id, base.path);
  if (!theirs || theirs.row.hasSameLine(base.row)) return base;
  const { fields } = sides.theirs.define(table);
  const sharesNewLines = (field: string): boolean => {
    const linesOf = ({ row }: Placed): string[] => textOf(fieldOf(row.value, field)).split('\n');
    const [head, tail] = commonEnds(linesOf(ours), linesOf(theirs));
    const old = new Set(linesOf(base));
    return linesOf(ours).some((line, at, all) => (at < head || at >= all.length - tail) && !old.has(line));
  };
  const isNeeded =
    sides.isRewritten ||
    editedFields(ours.row.value, theirs.row.value).some(
      (field) => fields.get(field) === 'text' && sharesNewLines(field),
    );
  return (isNeeded ? commonVersion(sides, table, id, ours.path, theirs.path) : undefined) ?? base;
}

function baseOfAddition(sides: TreesToMerge, table: string, ours: Placed): Placed | undefined {
  const { id } = ours.row;
  const theirs = sides.theirs.find(table, id, ours.path);
  if (!theirs) return activeTombstone(sides.theirs, table, id) && baseOfDeleted(sides, table, ours, 'theirs');
  const definition = sides.theirs.define(table);
  if (!areDistinct(definition, ours.row, theirs.row)) {
    const needsNone = theirs.path === ours.path && sameRow(ours.row, theirs.row);
    return needsNone ? undefined : commonVersion(sides, table, id, ours.path, theirs.path);
  }
  // Either side may have deleted the other's record and used its id again.
  // An empty base fits any record, so it would merge the two into one.
  const ofOurs = baseOfDeleted(sides, table, ours, 'theirs');
  if (ofOurs && areDistinct(definition, ofOurs.row, theirs.row)) return ofOurs;
  const ofTheirs = baseOfDeleted(sides, table, theirs, 'ours');
  return ofTheirs && areDistinct(definition, ofTheirs.row, ours.row) ? ofTheirs : undefined;
}

/** The base of a record that one side holds, if the other has deleted it and the holder did not know. */
function baseOfDeleted(sides: TreesToMerge, table: string, held: Placed, deleter: Side): Placed | undefined {
  const { id, value } = held.row;
  const tombstone = deletionOn(sides, deleter, table, value);
  if (!tombstone || isRestoredFrom(sides[otherSide(deleter)], value, tombstone)) return undefined;
  if (activeTombstone(sides.base, table, id)?.deleted_at === tombstone.deleted_at) return undefined;
  // With no version in common, nothing shows that the deleter saw this one. An empty base makes it count as edited.
  const isOlder = compareWithDeleted(value, tombstone) === 'deleted' && value.updated_at !== undefined;
  return (
    commonVersion(sides, table, id, held.path, tombstone.file, (version) => isTombstoneOf(version, tombstone)) ??
    (isOlder ? earliestThatFits(sides, table, held, deleter, tombstone) : { path: held.path, row: Row.of({ id }) })
  );
}

/** An edit by hand may keep the record's time. Of several versions with that time, nothing shows which was deleted. */
function earliestThatFits(
  sides: TreesToMerge,
  table: string,
  held: Placed,
  deleter: Side,
  tombstone: Tombstone,
): Placed {
  // In a recovery, all our versions were synced, so the deleter has most likely seen the last.
  if (sides.lostHistory === 'theirs') return held;
  const versions = sides.histories[otherSide(deleter)].versions(table, held.row.id, held.path);
  const fits = (record: JsonRecord): boolean =>
    isTombstoneOf(record, tombstone) && compareInstants(record.updated_at, tombstone.record_updated_at) === 0;
  return versions.findLast(({ after }) => after && fits(after.row.value))?.after ?? held;
}

function commonVersion(
  sides: TreesToMerge,
  table: string,
  id: string,
  ourPath: string,
  theirPath: string,
  fits: (version: JsonRecord) => boolean = () => true,
): Placed | undefined {
  const versionsOn = (side: Side): Version[] => sides.histories[side].versions(table, id, ourPath, theirPath);
  const theirs = versionsOn('theirs');
  const current = sides.ours.find(table, id, ourPath);
  const ours = current ? upTo(versionsOn('ours'), current) : versionsOn('ours');
  // Commits on the two sides of a merge are listed by their dates, which a wrong clock spoils.
  const newest = ours
    .flatMap(({ after }) => after ?? [])
    .toSorted((first, second) => compareAge(second.row.value, first.row.value))
    .find((version) => fits(version.row.value) && theirs.some(({ after }) => sameRow(version.row, after?.row)));
  if (!newest || !sides.shared) return newest;
  // If both sides merged the same two lines of work, neither line's last version will do.
  const isShared = sides.shared.history
    .versions(table, id, ourPath, theirPath)
    .some(({ after }) => sameRow(after?.row, newest.row));
  const joined = isShared ? sides.shared.tree.find(table, id, newest.path) : undefined;
  const isSameRecord = joined && !areDistinct(sides.theirs.define(table), newest.row, joined.row);
  return isSameRecord && fits(joined.row.value) ? joined : newest;
}

/** A replay merges each of our commits in turn, and a later one's change is not in an earlier one. */
export function upTo(newestFirst: Version[], ours: Placed | undefined): Version[] {
  const index = newestFirst.findIndex(({ after }) => (ours ? ours.row.hasSameLine(after?.row) : !after));
  return index < 0 ? [] : newestFirst.slice(index);
}
