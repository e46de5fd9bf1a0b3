import { isObject } from '../../../merge/codec/json.js';
import { compareInstants, instantAfter } from '../../../merge/instant.js';
import type { JsonObject, JsonRecord } from '../../../merge/types.js';
import { bookkeepingPath, BRIDGES } from '../../../sync/records/bookkeeping.js';
import type { Draft } from '../../../sync/records/draft.js';
import type { Tree } from '../../../sync/records/tree.js';

const PATH = bookkeepingPath(BRIDGES);

/**
 * One bridge's rows in the ledger, by a name of its choosing. They have no export, and older programs carry their file
 * along. When two clones changed a row, the one with the later `at` stays whole.
 */
export class Rows<Source extends Draft | Tree = Draft | Tree> {
  constructor(
    readonly source: Source,
    /** The bridge and its scope, as in `github:1234`. */
    readonly prefix: string,
  ) {}

  get(name: string): JsonRecord | undefined {
    return this.source.find(BRIDGES, this.#idOf(name), PATH)?.row.value;
  }

  /** By the rest of their names. */
  startingWith(start: string): Map<string, JsonRecord> {
    const prefix = this.#idOf(start);
    const rows = [...this.source.rows(BRIDGES)].filter(({ row }) => row.id.startsWith(prefix));
    return new Map(rows.map(({ row }) => [row.id.slice(prefix.length), row.value]));
  }

  /** Returns the row, unless it held just that already. */
  put(this: Rows<Draft>, name: string, content: JsonObject): JsonRecord | undefined {
    const current = this.get(name);
    const row = { id: this.#idOf(name), at: current?.at, ...content };
    if (JSON.stringify(row) === JSON.stringify(current)) return undefined;
    const stamped = { ...row, at: instantAfter(current?.at, new Date()) };
    this.source.put(BRIDGES, PATH, stamped);
    return stamped;
  }

  #idOf(name: string): string {
    return `${this.prefix}:${name}`;
  }
}

/** Stores a row that was made earlier, unless the ledger has a later one by now. */
export function putIfLater(draft: Draft, row: JsonRecord): void {
  if (compareInstants(row.at, draft.find(BRIDGES, row.id, PATH)?.row.value.at) > 0) draft.put(BRIDGES, PATH, row);
}

/** Anyone who can push can write these rows, so a part may be of any type. */
export function objectIn(row: JsonObject, field: string): JsonObject {
  const value = row[field];
  return isObject(value) ? value : {};
}
