import { fieldOf } from '../../../merge/codec/json.js';
import { breakCycles } from '../../../merge/cycles.js';
import {
  completeLink,
  type EditableRecords,
  type Half,
  halvesOnlyIn,
  isMutualMirror,
  setLink,
  twoEndedFields,
} from '../../../merge/links.js';
import type { Change, FindRecord } from '../../../merge/table.js';
import type { Conflict } from '../../../merge/types.js';
import type { Draft } from '../draft.js';
import { activeTombstone } from '../tombstones.js';
import { editableRecords } from './linked-writes.js';
import { removeOtherHalves } from './other-halves.js';

/**
 * Git may track only one end's file, or merge the two apart. So a commit can bring half of a link, or one that closes a
 * cycle with the ledger's. This puts the other halves in step, and returns the links that it dropped: to open a cycle, or
 * because their other end was deleted.
 */
export function mendLinks(draft: Draft): Conflict[] {
  removeOtherHalves(draft);
  return [...draft.changes].flatMap(([table, changes]) => {
    const records = editableRecords(draft, table, () => true);
    const added = [...changes.values()].flatMap(({ before, after }) =>
      twoEndedFields(records.table).flatMap((field) => halvesOnlyIn(after?.row.value, before?.row.value, field)),
    );
    for (const half of added) if (!isMutualMirror(records, half)) completeLink(records, half);
    const dangling = added.filter(({ to }) => !records.find(to) && activeTombstone(draft, table, to));
    return [
      ...dangling.map((half) => dropLink(records, half)),
      ...openCycles(records, draft.base.finder(table), changes),
    ];
  });
}

function dropLink(records: EditableRecords, half: Half): Conflict {
  const { from: record_id, field } = half;
  const brought = records.find(record_id);
  setLink(records, half, false);
  const [ours = null, theirs = null] = [brought, records.find(record_id)].map((placed) =>
    fieldOf(placed?.row.value, field),
  );
  const place = { table: records.table.name, record_id, field, path: [field], file: brought?.path ?? '' };
  return { ...place, kind: 'value', base: null, ours, theirs, kept: 'theirs' };
}

function openCycles(records: EditableRecords, earlier: FindRecord, changes: ReadonlyMap<string, Change>): Conflict[] {
  const brought = new Map(changes);
  // With the ledger as both sides, every cycle that it lacked counts as new.
  const merged = { ...records, base: earlier, ours: earlier, theirs: earlier };
  return breakCycles(merged, [...brought.keys()], 'theirs').map((conflict) => {
    const record = brought.get(conflict.record_id ?? '')?.after?.row.value;
    return { ...conflict, ours: fieldOf(record, conflict.field ?? '') ?? null };
  });
}
