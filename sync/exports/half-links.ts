import { Row } from '../../merge/codec/row.js';
import { mirroredFields } from '../../merge/links.js';
import { referencesIn, withLink } from '../../merge/references.js';
import type { Draft } from '../records/draft.js';

/**
 * Deleting B takes its line and A's link to it. From a commit, only A's change is taken in, since a missing line deletes
 * nothing there. B would be left with half a link, so that half goes too.
 */
export function removeOtherHalves(draft: Draft): void {
  for (const [table, changes] of draft.changes) {
    const pairs = mirroredFields(draft.base.define(table)).flatMap(([field, mirror]) => [
      [field, mirror] as const,
      [mirror, field] as const,
    ]);
    for (const [id, { before, after }] of Array.from(changes)) {
      if (!before || !after) continue;
      for (const [field, mirror] of pairs) {
        const remaining = referencesIn(after.row.value, field);
        for (const other of referencesIn(before.row.value, field).filter((target) => !remaining.includes(target))) {
          const placed = draft.find(table, other);
          if (placed && referencesIn(placed.row.value, mirror).includes(id))
            draft.set(table, other, { ...placed, row: Row.of(withLink(placed.row.value, mirror, id, false)) });
        }
      }
    }
  }
}
