import { breakCycles } from '../../merge/cycles.js';
import { type LinkedTable, relink } from '../../merge/links.js';
import type { Conflict } from '../../merge/types.js';
import type { Draft } from './draft.js';
import { activeTombstone } from './tombstones.js';
import { mentionsIn } from './tree.js';

/** Makes whole the links of the deleted records that a draft brings back. Returns those dropped for closing a cycle. */
export function relinkRevived(draft: Draft): Conflict[] {
  return [...draft.changes].flatMap(([table, changes]) => {
    const revived = [...changes].flatMap(([id, { before }]) =>
      !before && activeTombstone(draft.base, table, id) ? id : [],
    );
    if (revived.length === 0) return [];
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
    relink(state, revived, mentionsIn(table, draft));
    const conflicts = breakCycles({ ...state, ours: before }, [...revived, ...writes.keys()]);
    for (const [id, placed] of writes) draft.set(table, id, placed);
    return conflicts;
  });
}
