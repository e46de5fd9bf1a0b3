import { stringsOf } from '../../merge/codec/json.js';
import { withLink } from '../../merge/references.js';
import type { Draft } from '../../sync/records/draft.js';
import { editRecord } from '../../sync/records/linked-writes.js';
import { ISSUES } from '../model/layout.js';
import { isLegacyRelated } from './relations.js';
import type { Issue } from '../model/issue-types.js';

const MIRRORS = [
  ['blocked_by', 'blocks'],
  ['blocks', 'blocked_by'],
  ['related', 'related'],
] as const;

/** Gives the other end of each link of these issues its half, and takes it from those that they no longer name. */
export function mirrorLinks(draft: Draft, ids: readonly string[]): void {
  const now = (id: string): Issue | undefined => draft.find(ISSUES, id)?.row.value as Issue | undefined;
  const halves = ids.flatMap((id) => {
    const [before, issue] = [draft.changes.get(ISSUES)?.get(id)?.before?.row.value, now(id)];
    return MIRRORS.flatMap(([field, mirror]) => {
      const linked = stringsOf(issue?.[field]);
      const added = linked.filter((other) => field !== 'blocks' || !issue || !isLegacyRelated(issue, now(other)));
      const removed = stringsOf(before?.[field]).filter((other) => !linked.includes(other));
      return [
        ...added.map((other) => ({ id, other, mirror, isLinked: true })),
        ...removed.map((other) => ({ id, other, mirror, isLinked: false })),
      ];
    });
  });
  // A link that one end has dropped is gone, though the other end still named it.
  const dropped = new Set(halves.filter(({ isLinked }) => !isLinked).map(({ id, other }) => `${other} ${id}`));
  for (const { id, other, mirror, isLinked } of halves) {
    if (
      isLinked &&
      dropped.has(`${id} ${other}`) &&
      stringsOf(draft.base.find(ISSUES, other)?.row.value[mirror]).includes(id)
    )
      continue;
    const target = draft.find(ISSUES, other);
    const isNew = target && !draft.base.find(ISSUES, other, target.path);
    // A new record keeps the time that it came with.
    if (!isNew) editRecord(draft, ISSUES, other, (record) => withLink(record, mirror, id, isLinked));
    else if (withLink(target.row.value, mirror, id, isLinked) !== target.row.value)
      draft.put(ISSUES, target.path, withLink(target.row.value, mirror, id, isLinked));
  }
}
