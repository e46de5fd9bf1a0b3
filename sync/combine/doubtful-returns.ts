import { fieldOf } from '../../merge/codec/json.js';
import { holdsChange } from '../../merge/holds-change.js';
import { areDistinct } from '../../merge/id-clash.js';
import { compareAge } from '../../merge/instant.js';
import type { MergeResult } from '../../merge/merge-changes.js';
import type { Change, Placed } from '../../merge/table.js';
import type { Conflict } from '../../merge/types.js';
import { unseenValues } from '../../merge/unseen-values.js';
import { changedParts } from './shared-changes.js';
import type { TreesToMerge } from './shared-past.js';

/**
 * We closed an issue and reopened it, and the rewritten remote has it closed. That may be a teammate's own closing, or
 * ours, which got there through a draft or another remote before the squash. So it stands, and ours is a conflict.
 */
export function doubtfulReturns(
  sides: Pick<TreesToMerge, 'theirs' | 'histories'>,
  table: string,
  changes: ReadonlyMap<string, Change>,
  { writes, outcomes, conflicts }: MergeResult,
): Conflict[] {
  const definition = sides.theirs.define(table);
  const reported = new Set(conflicts.map(({ record_id, path }) => `${record_id} ${path[0]}`));
  return [...changes].flatMap(([id, { before: base, after: ours }]) => {
    const theirs = outcomes.has(id) ? sides.theirs.find(table, id, ours?.path) : undefined;
    if (!base || !ours || !theirs || areDistinct(definition, ours.row, theirs.row)) return [];
    const theirChanges = changedParts(definition, base.row.value, theirs.row.value);
    if (theirChanges.length === 0) return [];
    const ourPast = sides.histories.ours
      .versions(table, id, ours.path, theirs.path)
      .flatMap(({ after }) => (after && compareAge(after.row.value, base.row.value) >= 0 ? after : []));
    const found = new Map<string, Conflict>();
    for (const { field, change } of theirChanges) {
      const holds = ({ row }: Placed): boolean =>
        holdsChange(definition, field, { ...change, theirs: fieldOf(row.value, field) });
      if (holds(ours) || reported.has(`${id} ${field}`)) continue;
      for (const conflict of unseenValues(definition, ours, writes.get(id) ?? theirs, ourPast.filter(holds)))
        if (conflict.path[0] === field) found.set(field, conflict);
    }
    return [...found.values()];
  });
}
