import { breakCycles } from '../../merge/cycles.js';
import { type LinkedTable, mirroredFields, relink } from '../../merge/links.js';
import { withLinkBack } from '../../merge/references.js';
import type { Conflict } from '../../merge/types.js';
import type { Draft } from './draft.js';
import { editRecord, referrers } from './linked-writes.js';
import { findRestorations, type Past, restoreTakenRows, type Restoration } from './taken-rows.js';
import { activeTombstone, deletionOf } from './tombstones.js';
import { mentionsIn } from './tree.js';

/**
 * Makes whole the links of the deleted records that a draft brings back. Returns those dropped for closing a cycle.
 * With the ledger's history, what their deletion took from other records and tables comes back too.
 */
export function relinkRestored(draft: Draft, past?: Past): Conflict[] {
  return [...draft.changes].flatMap(([table, changes]) => {
    const records = [...changes].flatMap(([id, { before, after }]) =>
      !before && after && activeTombstone(draft.base, table, id) ? after : [],
    );
    if (records.length === 0) return [];
    const restored = records.map(({ row }) => row.id);
    const same = records.filter(({ row }) => deletionOf(draft.base, table, row.value));
    for (const restoration of past ? findRestorations(past, draft.base, table, same) : []) {
      restoreTakenRows(draft, draft.base, restoration);
      restoreOneWayLinks(draft, restoration);
    }
    const [before, now] = [draft.base.finder(table), draft.finder(table)];
    const writes: LinkedTable['writes'] = new Map();
    const merged: typeof now = (id, near) => writes.get(id) ?? now(id, near);
    const state: LinkedTable = {
      table: draft.base.define(table),
      strategy: 'theirs',
      base: before,
      ours: now,
      theirs: before,
      merged,
      writes,
    };
    relink(state, restored, mentionsIn(table, draft));
    const conflicts = breakCycles({ ...state, ours: before }, [...restored, ...writes.keys()]);
    for (const [id, placed] of writes) draft.set(table, id, placed);
    return conflicts;
  });
}

/** Such as a child's link to its parent. For links with two ends, the revived record itself says which it has. */
function restoreOneWayLinks(draft: Draft, { table, deletedAt, from }: Restoration): void {
  for (const { source, reference, placed, id } of referrers(from, from, table, [...deletedAt.keys()])) {
    const { field, onDelete } = reference;
    const hasTwoEnds = mirroredFields(from.define(source)).flat().includes(field);
    // A record that comes back in the same draft has the links that its writer gave it.
    if (onDelete === 'unlink' && !hasTwoEnds && draft.base.find(source, placed.row.id, placed.path))
      editRecord(draft, source, placed.row.id, (record) => withLinkBack(record, field, id, placed.row.value));
  }
}
