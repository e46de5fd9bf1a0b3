import { fieldOf } from '../../merge/codec/json.js';
import type { Row } from '../../merge/codec/row.js';
import { editedFields, sameRow, sameValue } from '../../merge/equality.js';
import { findClashes, followRenames } from '../../merge/id-clash.js';
import { compareAge } from '../../merge/instant.js';
import type { Change, Placed, TableDefinition } from '../../merge/table.js';
import type { Conflict, Side } from '../../merge/types.js';
import type { RecordHistory } from '../history/record-history.js';
import { isStoredValue, wholeRecordConflict } from '../store/conflicts.js';
import type { Draft } from '../store/draft.js';
import { compareWithDeleted, findTombstone } from '../store/tombstones.js';
import { withDroppedFields } from './classify.js';

/** Marks a commit whose values came from a file that git or someone else put there, not from an edit. */
export const SNAPSHOT_TRAILER = 'Source: snapshot';

export interface SnapshotTarget {
  draft: Draft;
  table: TableDefinition;
  history: RecordHistory;
  conflicts: Conflict[];
}

/** Takes in ids that the ledger has never had and records that are newer. Returns how many differing rows it left out. */
export function takeSnapshot(target: SnapshotTarget, path: string, rows: readonly Row[]): number {
  const { draft, table } = target;
  const added = new Map<string, Change>(rows.map((row) => [row.id, { before: undefined, after: { path, row } }]));
  const renames = findClashes(table, added, draft.finder(table.name));
  let ignored = 0;
  for (const [id, { after }] of followRenames(table, added, renames)) {
    const current = draft.find(table.name, id, path);
    if (!after || after.row.hasSameLine(current?.row)) continue;
    if (!(current ? takeNewer(target, current, after) : takeUnknown(target, after))) ignored++;
  }
  return ignored;
}

/** The conflict for a deleted record that comes back because it was edited elsewhere. */
export function revival(table: string, { path, row }: Placed): Conflict {
  return wholeRecordConflict({
    table,
    record_id: row.id,
    file: path,
    kind: 'delete-edit',
    ours: row.value,
    theirs: null,
    kept: 'ours',
  });
}

function takeUnknown({ draft, table, history, conflicts }: SnapshotTarget, placed: Placed): boolean {
  const { id } = placed.row;
  const tombstone = findTombstone(draft, table.name, id);
  // A deletion that was pushed with plain git has no tombstone, but the history remembers it.
  const deleted = tombstone ? undefined : history.versions(table.name, id, placed.path)[0]?.before?.row.value;
  const standing = tombstone
    ? compareWithDeleted(placed.row.value, tombstone)
    : deleted && (compareAge(placed.row.value, deleted) > 0 ? 'edited-since' : 'deleted');
  if (standing === 'deleted') return false;
  if (standing === 'edited-since') conflicts.push(revival(table.name, placed));
  draft.set(table.name, id, placed);
  return true;
}

function takeNewer({ draft, table, history, conflicts }: SnapshotTarget, current: Placed, placed: Placed): boolean {
  const row = withDroppedFields(table, current.row, placed.row);
  if (sameRow(row, current.row)) return true;
  const age = compareAge(row.value, current.row.value);
  if (age < 0) return false;
  const versions = history.versions(table.name, row.id, current.path);
  for (const field of editedFields(row.value, current.row.value)) {
    const at = (version: Placed | undefined): ReturnType<typeof fieldOf> => fieldOf(version?.row.value, field);
    const [ours = null, theirs = null] = [at({ ...placed, row }), at(current)];
    const log = (kept: Side): number =>
      conflicts.push({
        table: table.name,
        record_id: row.id,
        field,
        path: [field],
        kind: 'snapshot',
        base: null,
        ours,
        theirs,
        kept,
        file: current.path,
      });
    if (age > 0) {
      // A snapshot has no base. It may never have seen an edit that was made in the ledger, so that value is stored.
      const lastEdit = versions.find(({ before, after }) => before && after && !sameValue(at(before), at(after)));
      if (lastEdit && !lastEdit.commit.message.includes(SNAPSHOT_TRAILER)) log('ours');
    } else if (!versions.some(({ after }) => after && sameValue(at(after), ours))) {
      // With equal times the ledger stands, but a value that it has never held is someone's edit.
      if (!isStoredValue(draft.base, row.id, ours)) log('theirs');
    }
  }
  if (age > 0) draft.set(table.name, row.id, { path: placed.path, row }, current.path);
  return age > 0;
}
