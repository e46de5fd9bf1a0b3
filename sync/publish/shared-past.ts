import { Row } from '../../merge/codec/row.js';
import { sameRow } from '../../merge/equality.js';
import { areDistinct } from '../../merge/id-clash.js';
import type { Change, Placed } from '../../merge/table.js';
import type { RecordHistory } from '../history/record-history.js';
import { activeTombstone, compareWithDeleted, findTombstone, type Tombstone } from '../store/tombstones.js';
import type { Tree } from '../store/tree.js';

export interface Sides {
  base: Tree;
  ours: Tree;
  theirs: Tree;
  /** Each side's commits since the base. */
  histories: { ours: RecordHistory; theirs: RecordHistory };
}

/**
 * Two clones can take in the same record from a tracked file, each by itself, so that the merge base lacks it.
 * This finds such records a base of their own. Otherwise the staler copy would undo edits and deletions.
 */
export function withSharedPast(
  sides: Sides,
  table: string,
  changes: ReadonlyMap<string, Change>,
  ourDeletions: readonly Tombstone[],
): Map<string, Change> {
  const result = new Map(changes);
  for (const [id, { before, after }] of changes) {
    if (!before && after) result.set(id, { before: baseOfAddition(sides, table, after), after });
  }
  for (const tombstone of ourDeletions) {
    const id = tombstone.record_id;
    const theirs =
      tombstone.table === table && !changes.has(id) ? sides.theirs.find(table, id, tombstone.file) : undefined;
    const before =
      theirs && !isRestoredFrom(sides.theirs, tombstone)
        ? baseOfDeleted(sides, table, theirs, tombstone, tombstone.file, theirs.path)
        : undefined;
    if (before) result.set(id, { before, after: undefined });
  }
  return result;
}

function baseOfAddition(sides: Sides, table: string, ours: Placed): Placed | undefined {
  const { id } = ours.row;
  const theirs = sides.theirs.find(table, id, ours.path);
  if (!theirs) return baseFromTheirTombstone(sides, table, ours, activeTombstone(sides.theirs, table, id));
  const definition = sides.theirs.define(table);
  if (!areDistinct(definition, ours.row, theirs.row)) {
    const needsNone = theirs.path === ours.path && sameRow(ours.row, theirs.row);
    return needsNone ? undefined : commonVersion(sides, table, id, ours.path, theirs.path);
  }
  // Another record under the id marks the tombstone as restored, though ours may be the one that it is for.
  const base = baseFromTheirTombstone(sides, table, ours, findTombstone(sides.theirs, table, id));
  // An empty base fits any record, and would merge ours into the one that took its id.
  return base && areDistinct(definition, base.row, theirs.row) ? base : undefined;
}

function baseFromTheirTombstone(
  sides: Sides,
  table: string,
  ours: Placed,
  tombstone: Tombstone | undefined,
): Placed | undefined {
  if (!tombstone) return undefined;
  const wasKnown =
    isRestoredFrom(sides.ours, tombstone) ||
    activeTombstone(sides.base, table, ours.row.id)?.deleted_at === tombstone.deleted_at;
  return wasKnown ? undefined : baseOfDeleted(sides, table, ours, tombstone, ours.path, tombstone.file);
}

function isRestoredFrom(tree: Tree, { table, record_id, deleted_at }: Tombstone): boolean {
  const own = findTombstone(tree, table, record_id);
  return own?.restored === true && own.deleted_at === deleted_at;
}

function baseOfDeleted(
  sides: Sides,
  table: string,
  survivor: Placed,
  tombstone: Tombstone,
  ourPath: string,
  theirPath: string,
): Placed | undefined {
  const { id, value } = survivor.row;
  if (compareWithDeleted(value, tombstone) === 'another-record') return undefined;
  // With no version in common, nothing shows that the deleter saw this one. An empty base makes it count as edited.
  const isOlder = compareWithDeleted(value, tombstone) === 'deleted' && value.updated_at !== undefined;
  return (
    commonVersion(sides, table, id, ourPath, theirPath) ??
    (isOlder ? survivor : { path: survivor.path, row: Row.of({ id }) })
  );
}

function commonVersion(
  { histories }: Sides,
  table: string,
  id: string,
  ourPath: string,
  theirPath: string,
): Placed | undefined {
  const versions = (history: RecordHistory): Placed[] =>
    history.versions(table, id, ourPath, theirPath).flatMap(({ after }) => after ?? []);
  const theirs = versions(histories.theirs);
  return versions(histories.ours).find((version) => theirs.some((other) => sameRow(version.row, other.row)));
}
