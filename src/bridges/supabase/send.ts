// Sending what the table lacks. A write counts only if the table returns it, since row security ignores some silently.
import { sameValue } from '../../../merge/equality.js';
import type { JsonObject, JsonRecord } from '../../../merge/types.js';
import type { Draft } from '../../../sync/records/draft.js';
import { MEMORY, MEMORY_PATH } from '../../model/layout.js';
import { failureOf, orFailure } from '../service-error.js';
import type { Skipped } from '../types.js';
import { type Base, Bases } from './bases.js';
import { columnsOf, differingColumns, pickColumns, timeOf } from './columns.js';
import type { MemoryTable } from './table.js';
import type { Pulled } from './pull-rows.js';
import type { MirrorChanges } from './types.js';

const BATCH_SIZE = 200;

interface Insert {
  id: string;
  row: JsonRecord;
  /** The table once had exactly this row. If it is only hidden now, no edit is held up. */
  wasSent: boolean;
}

interface Update {
  id: string;
  row: JsonRecord;
  edits: JsonObject;
  time: string;
}

export interface Plan {
  inserts: Insert[];
  updates: Update[];
}

export function planSending(draft: Draft, table: MemoryTable, { pairs, seen }: Pulled): Plan {
  const bases = new Bases(draft, table);
  const rowIds = bases.rowIds();
  const timeOrNow = (time: JsonObject[string]): string => timeOf(time) ?? draft.now.toISOString();
  const absent = draft.rows(MEMORY).filter(({ row }) => !seen.has(row.id));
  const inserts = absent.map(({ row: { id, value } }) => {
    const times = { created_at: timeOrNow(value.created_at), updated_at: timeOrNow(value.updated_at) };
    const row = { id: rowIds.get(id) ?? id, ...columnsOf(value), ...times };
    return { id, row, wasSent: differingColumns(bases.get(row.id)?.columns ?? {}, row).length === 0 };
  });
  const updates = pairs.flatMap(({ row, id }) => {
    const record = draft.find(MEMORY, id, MEMORY_PATH)?.row.value;
    if (!record) return [];
    const ours = columnsOf(record);
    const edited = differingColumns(row, ours);
    return edited.length === 0 ? [] : { id, row, edits: pickColumns(ours, edited), time: timeOrNow(record.updated_at) };
  });
  return { inserts, updates };
}

/** One round of writes, and what became of them. */
export class Sender {
  /** By the id of the row. */
  readonly bases = new Map<string, Base>();
  readonly pushed: MirrorChanges = { created: [], updated: [] };
  readonly refused: Skipped[] = [];
  readonly hidden: Skipped[] = [];
  /** Entries whose rows changed after we read them. */
  readonly overtaken: Skipped[] = [];

  constructor(readonly table: MemoryTable) {}

  async send({ inserts, updates }: Plan): Promise<void> {
    for (let start = 0; start < inserts.length; start += BATCH_SIZE)
      await this.#insert(inserts.slice(start, start + BATCH_SIZE));
    for (const update of updates) {
      const refusal = await failureOf(this.#update(update), 'refused');
      if (refusal) this.refused.push({ id: update.id, reason: refusal.message });
    }
  }

  async #insert(batch: Insert[]): Promise<void> {
    const added = await orFailure(this.table.insert(batch.map(({ row }) => row)), 'refused');
    if (!Array.isArray(added)) {
      // One bad row fails its whole batch, and must not hold up the others.
      for (const insert of batch) {
        if (batch.length > 1) await this.#insert([insert]);
        else this.#noteUnsent(insert, added.message);
      }
      return;
    }
    const addedIds = new Set(added.map(({ id }) => id));
    for (const insert of batch) {
      const { id, row } = insert;
      if (addedIds.has(row.id)) {
        this.bases.set(row.id, { entry: id, columns: row });
        this.pushed.created.push(id);
      } else if (await this.table.read(row.id)) this.#noteOvertaken(id);
      else this.#noteUnsent(insert, 'row security hides its row, or another project has its id');
    }
  }

  async #update({ id, row, edits, time }: Update): Promise<void> {
    const result = await this.table.update(row, { ...edits, updated_at: time });
    if (!result) {
      const isUnchanged = sameValue(await this.table.read(row.id), row);
      if (isUnchanged) this.refused.push({ id, reason: 'row security ignored the update' });
      else this.#noteOvertaken(id);
      return;
    }
    const sent = differingColumns(row, { ...row, ...edits });
    const arrived = sent.filter((column) => differingColumns(row, result).includes(column));
    const ignored = sent.filter((column) => !arrived.includes(column));
    // Only the base of what arrived moves, so any other change of the row is still news to the next run.
    this.bases.set(row.id, { entry: id, columns: { ...row, ...pickColumns(edits, arrived) } });
    if (arrived.length > 0) this.pushed.updated.push(id);
    if (ignored.length > 0) this.refused.push({ id, reason: `the table kept its own ${ignored.join(', ')}` });
  }

  #noteOvertaken(id: string): void {
    this.overtaken.push({ id, reason: 'its row keeps changing' });
  }

  #noteUnsent({ id, wasSent }: Insert, reason: string): void {
    if (wasSent) this.hidden.push({ id, reason: `its row is out of sight, and was not put back: ${reason}` });
    else this.refused.push({ id, reason });
  }
}
