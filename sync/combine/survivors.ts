import { Row } from '../../merge/codec/row.js';
import { otherSide } from '../../merge/fields/context.js';
import { follower } from '../../merge/id-clash.js';
import type { Placed } from '../../merge/table.js';
import type { Conflict, JsonRecord, Rename, Side } from '../../merge/types.js';
import type { Draft } from '../records/draft.js';
import { findRestorations, hasCascades, restoreTakenRows } from '../records/links/taken-rows.js';
import { activeTombstone, deletionOf } from '../records/tombstones.js';
import type { TreesToMerge } from './shared-past.js';

interface Merge {
  draft: Draft;
  conflicts: readonly Conflict[];
  renamed: readonly Rename[];
}

/** A record that one side deleted and the other edited stays. So do the rows that its deletion took. */
export function keepRowsOfSurvivors(sides: TreesToMerge & { acceptsRewrite?: boolean }, merge: Merge): void {
  const deletedAndEdited = merge.conflicts.filter(({ kind, path }) => kind === 'delete-edit' && path.length === 0);
  for (const table of new Set(deletedAndEdited.map((conflict) => conflict.table))) {
    for (const deleter of ['ours', 'theirs'] as const) {
      const [deleted, kept] = [sides[deleter], sides[otherSide(deleter)]];
      if (!hasCascades(deleted, table)) continue;
      const survivors = deletedAndEdited
        .filter((conflict) => conflict.table === table && conflict[deleter] === null)
        .map((conflict) => underOldId(conflict, otherSide(deleter), merge.renamed));
      // The deleter's history has the rows as they were last. After a squash, only the other side still has them.
      const restorations = findRestorations(sides.histories[deleter], deleted, table, survivors);
      const times = survivors.map(({ row }) => [row.id, deletionOf(deleted, table, row.value)?.deleted_at] as const);
      if (!sides.acceptsRewrite) restorations.push({ table, deletedAt: new Map(times), from: kept });
      // Only our records get new ids, so rows follow a rename only where the survivor is ours.
      const ourRenames = deleter === 'theirs' ? merge.renamed : [];
      const adapt = (source: string, placed: Placed): Placed | undefined => {
        const { id } = placed.row;
        const isDeletedByBoth =
          !kept.find(source, id) && (sides.base.find(source, id) ?? activeTombstone(kept, source, id));
        return isDeletedByBoth ? undefined : follower(deleted.define(source), ourRenames)(placed);
      };
      for (const restoration of restorations) restoreTakenRows(merge.draft, deleted, restoration, adapt);
    }
  }
}

/** Tombstones and rows name a survivor by the id that it had before this merge. */
function underOldId(conflict: Conflict, keeper: Side, renamed: readonly Rename[]): Placed {
  const record = conflict[keeper] as JsonRecord;
  const rename = renamed.find(({ table, to }) => table === conflict.table && to === record.id);
  return { path: conflict.file, row: Row.of({ ...record, id: rename?.from ?? record.id }) };
}
