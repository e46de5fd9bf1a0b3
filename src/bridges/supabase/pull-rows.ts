// Merging the table's rows into a draft. Entries and their bases change in one commit, so a kill can't part them.
import { textOf } from '../../../merge/codec/json.js';
import { editedFields, sameValue } from '../../../merge/equality.js';
import type { JsonRecord } from '../../../merge/types.js';
import { storeConflict } from '../../../sync/records/conflicts/conflicts.js';
import type { Draft } from '../../../sync/records/draft.js';
import { activeTombstone } from '../../../sync/records/tombstones.js';
import type { Tree } from '../../../sync/records/tree.js';
import { asPurged } from '../../../sync/store/purged-fingerprints.js';
import { idOf } from '../../memory/add.js';
import { putEntry } from '../../memory/entries.js';
import { MEMORY, MEMORY_PATH } from '../../model/layout.js';
import { derive } from '../../model/memory-table.js';
import type { Project } from '../../project/project.js';
import { Bases } from './bases.js';
import { COLUMNS, columnsOf, differingColumns, findFault } from './columns.js';
import { mergeRow, newEntry } from './merge-row.js';
import type { MemoryTable } from './table.js';
import type { MirrorReport } from './types.js';

const ENTRY_ID = /^M-[\da-f]{12}$/;

interface Reading {
  table: MemoryTable;
  rows: JsonRecord[];
  /** The ledger as it was before the rows were read. */
  before: Tree;
}

export interface Pulled extends Pick<MirrorReport, 'pulled' | 'conflicts' | 'skipped'> {
  /** The rows that were merged, with the ids of their entries. Only these may be overwritten. */
  pairs: { row: JsonRecord; id: string }[];
  /** The entries that have a row in sight, merged or not. */
  seen: Set<string>;
}

export function pullRows(project: Project, draft: Draft, { table, rows, before }: Reading): Pulled {
  const [bases, earlier] = [new Bases(draft, table), new Bases(before, table)];
  const result: Pulled = {
    pulled: { created: [], updated: [] },
    conflicts: [],
    skipped: [],
    pairs: [],
    seen: new Set(),
  };
  for (const stored of rows) {
    const base = bases.get(stored.id);
    const row = asPurged(project.repo, stored, [base?.columns]);
    const id = base?.entry ?? entryIdFor(draft, row);
    const record = draft.find(MEMORY, id, MEMORY_PATH)?.row.value;
    result.seen.add(id);
    // A sync brought a later base while we read. Against that, this row would look like an edit that undoes it.
    if (!sameValue(base?.columns, earlier.get(row.id)?.columns)) continue;
    if (!record && (base || activeTombstone(draft, MEMORY, id))) {
      bases.put(row.id, { entry: id, columns: undefined });
      result.skipped.push({ id, reason: 'it was deleted in the ledger, and its row is still in the table' });
      continue;
    }
    const news = record ? differingColumns(base?.columns ?? columnsOf(record), row) : COLUMNS;
    const fault = findFault(row, news);
    if (fault !== undefined) {
      result.skipped.push({ id: row.id, reason: fault });
      continue;
    }
    if (!record) {
      putEntry(draft, newEntry(id, row, table.projectId, draft.now));
      result.pulled.created.push(id);
    } else if (news.length > 0) {
      const { entry, conflicts } = mergeRow(record, row, base?.columns, project.settings['conflict.strategy']);
      if (editedFields(derive(record), entry).length > 0) result.pulled.updated.push(putEntry(draft, entry).id);
      for (const conflict of conflicts) {
        const authors = { ours_by: project.store.identity.actor(), theirs_by: 'Supabase' };
        result.conflicts.push(
          storeConflict(draft, { table: MEMORY, record_id: id, ...conflict, file: MEMORY_PATH, ...authors }),
        );
      }
    }
    if (news.length > 0 || !base?.columns) bases.put(row.id, { entry: id, columns: row });
    result.pairs.push({ row, id });
  }
  return result;
}

/** A row with an id of the table's making becomes the entry that `sl remember` would make of its text. */
function entryIdFor(draft: Draft, { id, content }: JsonRecord): string {
  const isOurs = ENTRY_ID.test(id) || draft.find(MEMORY, id, MEMORY_PATH) || activeTombstone(draft, MEMORY, id);
  return isOurs ? id : idOf(textOf(content));
}
