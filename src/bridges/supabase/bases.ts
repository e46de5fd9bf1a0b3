import { hexDigest } from '../../../merge/hash.js';
import type { JsonObject } from '../../../merge/types.js';
import type { Draft } from '../../../sync/records/draft.js';
import type { Tree } from '../../../sync/records/tree.js';
import { objectIn, Rows } from '../engine/rows.js';
import { pickColumns } from './columns.js';
import type { MemoryTable } from './table.js';

/** What a row held when it was last merged or sent, and the entry that it belongs to. */
export interface Base {
  entry: string;
  /** None once the entry is deleted, so that its text leaves the ledger. */
  columns: JsonObject | undefined;
}

/** By the id of the row. They are in the ledger, where every clone sees them. */
export class Bases<Source extends Draft | Tree = Draft | Tree> {
  readonly #rows: Rows<Source>;

  constructor(source: Source, { host, projectId }: MemoryTable) {
    this.#rows = new Rows(source, `supabase:${hexDigest('sha256', `${host}/${projectId}`).slice(0, 12)}`);
  }

  get(rowId: string): Base | undefined {
    const stored = this.#rows.get(rowId);
    if (typeof stored?.entry !== 'string') return undefined;
    return { entry: stored.entry, columns: stored.columns ? objectIn(stored, 'columns') : undefined };
  }

  /** The id of each entry's row. */
  rowIds(): Map<unknown, string> {
    return new Map([...this.#rows.startingWith('')].map(([rowId, { entry }]) => [entry, rowId]));
  }

  put(this: Bases<Draft>, rowId: string, { entry, columns }: Base): void {
    this.#rows.put(rowId, { entry, ...(columns && { columns: pickColumns(columns) }) });
  }
}
