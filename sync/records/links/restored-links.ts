import { breakCycles } from '../../../merge/cycles.js';
import { relink, withWrites, type Writes } from '../../../merge/link-repairs.js';
import { restoreHalf, twoEndedFields } from '../../../merge/links.js';
import type { Conflict } from '../../../merge/types.js';
import type { Draft } from '../draft.js';
import { activeTombstone, deletionOf, deletionUnderOldId } from '../tombstones.js';
import { mentionsIn } from '../tree.js';
import { editableRecords, referrers } from './linked-writes.js';
import { findRestorations, type Past, restoreTakenRows, type Restoration } from './taken-rows.js';

/**
 * Makes whole the links of the deleted records that a draft brings back. Returns those dropped for closing a cycle.
 * With the ledger's history, what their deletion took from other records and tables comes back too.
 */
export function relinkRestored(draft: Draft, past?: Past): Conflict[] {
  return [...draft.changes].flatMap(([table, changes]) => {
    const records = [...changes].flatMap(([id, { before, after }]) =>
      !before &&
      after &&
      (activeTombstone(draft.base, table, id) ?? deletionUnderOldId(draft.base, table, after.row.value))
        ? after
        : [],
    );
    if (records.length === 0) return [];
    const restored = records.map(({ row }) => row.id);
    const same = records.filter(({ row }) => deletionOf(draft.base, table, row.value));
    for (const restoration of past ? findRestorations(past, draft.base, table, same) : []) {
      restoreTakenRows(draft, draft.base, restoration);
      restoreOneWayLinks(draft, restoration);
    }
    const [before, now] = [draft.base.finder(table), draft.finder(table)];
    const writes: Writes = new Map();
    const merged = { ...withWrites(draft.base.define(table), now, writes), base: before, ours: now, theirs: before };
    relink(merged, restored, mentionsIn(table, draft));
    // A cycle counts as new unless it was there before the draft.
    const conflicts = breakCycles({ ...merged, ours: before }, [...restored, ...writes.keys()], 'theirs');
    for (const [id, placed] of writes) draft.set(table, id, placed);
    return conflicts;
  });
}

/** Such as a child's link to its parent. For links with two ends, the restored record itself says which it has. */
function restoreOneWayLinks(draft: Draft, { table, deletedAt, from }: Restoration): void {
  for (const { source, onDelete, placed, half } of referrers(from, from, table, [...deletedAt.keys()])) {
    const hasTwoEnds = twoEndedFields(from.define(source)).includes(half.field);
    // A record that comes back in the same draft has the links that its writer gave it.
    if (onDelete === 'unlink' && !hasTwoEnds && draft.base.find(source, placed.row.id, placed.path))
      restoreHalf(editableRecords(draft, source), half, placed.row.value);
  }
}
