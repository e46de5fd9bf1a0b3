import { textOf } from '../../merge/codec/json.js';
import { groupBy } from '../../merge/multimap.js';
import type { Placed } from '../../merge/table.js';
import type { JsonObject } from '../../merge/types.js';
import { readRef } from '../../sync/git/refs.js';
import { followRecord } from '../../sync/history/follow.js';
import type { Draft } from '../../sync/records/draft.js';
import { addRecord } from '../../sync/records/links/linked-writes.js';
import { findTombstone } from '../../sync/records/tombstones.js';
import type { OrphanHandling } from '../config/types.js';
import { ISSUES } from '../model/layout.js';
import type { Project } from '../project/project.js';
import { ruleBroken } from '../text/errors.js';
import { atPlace } from '../text/records-input.js';
import { inGoOrder, validateChanges } from '../issues/rules/fields.js';

/** The records to import, once those whose parent is missing have been dealt with. */
export function handleOrphans(project: Project, draft: Draft, records: Placed[], handling: OrphanHandling): Placed[] {
  if (handling === 'allow') return records;
  const ids = new Set(records.map(({ row }) => row.id));
  const parentOf = ({ row }: Placed): string => textOf(row.value.parentId);
  const orphans = records.filter(
    (placed) => parentOf(placed) !== '' && !ids.has(parentOf(placed)) && !draft.find(ISSUES, parentOf(placed)),
  );
  const [first] = orphans;
  if (!first) return records;
  if (handling === 'strict') {
    const message = `The parent ${parentOf(first)} of ${first.row.id} is neither in the input nor in the ledger.`;
    throw ruleBroken(message, 'Nothing was imported. Add it, or use --orphan-handling allow, skip or resurrect.');
  }
  if (handling === 'resurrect') {
    for (const orphan of orphans)
      if (!draft.find(ISSUES, parentOf(orphan))) resurrect(project, draft, parentOf(orphan), orphan);
    return records;
  }
  // Skipping a record orphans its children in turn: with A missing, its child B is skipped, and then B's child C.
  const children = groupBy(records, parentOf);
  const skipped = new Set(orphans);
  for (const { row } of skipped)
    if (!draft.find(ISSUES, row.id)) for (const child of children.get(row.id) ?? []) skipped.add(child);
  const shown = [...skipped].slice(0, 20).map(({ row }) => row.id);
  project.warn(`Skipped for want of a parent: ${shown.join(', ')}${skipped.size > 20 ? ' and more' : ''}.`);
  return records.filter((placed) => !skipped.has(placed));
}

/** A closed stand-in, with the title of the deleted parent if the history has it. */
function resurrect({ store, inform }: Project, draft: Draft, id: string, child: Placed): void {
  const tombstone = findTombstone(draft, ISSUES, id);
  const tip = readRef(store.repo, store.ref);
  const last =
    tombstone && tip !== undefined
      ? followRecord(store, tip, { table: ISSUES, id, path: tombstone.file })[0]?.before?.row.value
      : undefined;
  const now = draft.now.toISOString();
  const {
    title = `Missing parent of ${child.row.id}`,
    description,
    issue_type = 'epic',
    created_at = now,
  }: JsonObject = last ?? {};
  const parent = inGoOrder({
    id,
    title,
    description,
    status: 'closed',
    priority: 4,
    issue_type,
    spec_context: child.row.value.spec_context,
    created_at,
    updated_at: now,
    closed_at: now,
  });
  atPlace(`The parent of ${child.row.id}`, () => validateChanges(undefined, parent));
  addRecord(draft, ISSUES, child.path, parent);
  inform(`${id}, the missing parent of ${child.row.id}, is back as a closed issue.`);
}
