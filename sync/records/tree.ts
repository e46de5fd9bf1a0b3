// sync/records is the ledger's content, apart from any branch or checkout. A `Tree` is one state of it, and a `Draft`
// holds changes on top of one. The other files keep a draft's links, tombstones and conflicts in order.
import { FILE_TOO_LARGE, MAX_FILE_BYTES } from '../../merge/codec/limits.js';
import { PLAIN_ID } from '../../merge/codec/line-search.js';
import type { Row } from '../../merge/codec/row.js';
import { TableFile } from '../../merge/codec/table-file.js';
import { addTo } from '../../merge/multimap.js';
import type { FindRecord, Mentioning, Placed, TableDefinition } from '../../merge/table.js';
import { type Entry, isRegular, sameEntry } from '../git/objects.js';
import type { Blobs } from './blobs.js';
import { BOOKKEEPING, bookkeepingTableAt } from './bookkeeping.js';
import { TableScan } from './table-scan.js';

/** What a tree needs to know of its tables. The layer above defines them. */
export interface Tables {
  /** The table whose file a path is. Only such paths ever reach a checkout. */
  tableAt(path: string): string | undefined;
  /** A definition may itself be stored in the ledger. */
  define(table: string, tree: Tree): TableDefinition;
}

/** A commit and its files. A ledger that has not started has no commit. */
export interface Head {
  commit: string | undefined;
  tree: Tree;
}

interface Searchable {
  rows(table: string): Iterable<Placed>;
  rowsMentioning(table: string, text: string): Placed[];
}

// Searching the bytes beats indexing every line for a few look-ups, but not for many.
const SEARCHES_BEFORE_INDEXING = 6;

/** One state of the ledger. It never changes, and it reads a file only when asked for its records. */
export class Tree {
  #paths: Map<string, string[]> | undefined;
  readonly #searches = new Map<string, Set<string>>();
  readonly #scans = new Map<string, TableScan>();
  readonly #pathsById = new Map<string, Map<string, string>>();

  constructor(
    readonly blobs: Blobs,
    readonly schema: Tables,
    readonly entries: ReadonlyMap<string, Entry>,
  ) {}

  get tables(): string[] {
    return [...this.#pathsByTable().keys()];
  }

  tableAt(path: string): string | undefined {
    return bookkeepingTableAt(path) ?? this.schema.tableAt(path);
  }

  define(table: string): TableDefinition {
    return BOOKKEEPING.get(table) ?? this.schema.define(table, this);
  }

  paths(table: string): string[] {
    return this.#pathsByTable().get(table) ?? [];
  }

  /** The entry at a path, if its content may be read. */
  readable(path: string): Entry | undefined {
    const entry = this.entries.get(path);
    return isRegular(entry) && entry.size <= MAX_FILE_BYTES ? entry : undefined;
  }

  bytes(path: string): Buffer | undefined {
    const entry = this.readable(path);
    return entry && this.blobs.bytes(entry);
  }

  file(path: string): TableFile {
    const entry = this.entries.get(path);
    if (!entry) return TableFile.EMPTY;
    if (!isRegular(entry)) return TableFile.unreadable('it is a symbolic link or a submodule, not a regular file');
    return entry.size > MAX_FILE_BYTES ? TableFile.unreadable(FILE_TOO_LARGE) : this.blobs.file(entry);
  }

  /** A file's bytes with rows replaced in place, removed (`undefined`) or added at the end. */
  edited(path: string, edits: ReadonlyMap<string, Row | undefined>): Buffer {
    const entry = this.readable(path);
    const bytes = entry && this.blobs.search(entry)?.write(edits);
    return bytes === undefined || bytes === 'unsure' ? this.file(path).write(edits) : bytes;
  }

  preload(paths: readonly string[]): void {
    this.blobs.preload(paths.flatMap((path) => this.readable(path) ?? []));
  }

  *rows(table: string, paths = this.paths(table)): Generator<Placed> {
    this.preload(paths);
    for (const path of paths) for (const row of this.file(path).rows.values()) yield { path, row };
  }

  scan(table: string): TableScan {
    let scan = this.#scans.get(table);
    if (!scan) {
      const entries = new Map<string, Entry>();
      for (const path of this.paths(table)) {
        const entry = this.readable(path);
        if (entry) entries.set(path, entry);
      }
      scan = new TableScan(this.blobs, entries);
      this.#scans.set(table, scan);
    }
    return scan;
  }

  /** The rows whose lines hold that text. Files without it are not even split into lines. */
  rowsMentioning(table: string, text: string): Placed[] {
    if (!PLAIN_ID.test(text)) return [...this.rows(table)];
    const paths: string[] = [];
    for (const { path, bytes } of this.scan(table).files()) if (bytes.includes(text)) paths.push(path);
    return [...this.rows(table, paths)].filter(({ row }) => row.bytes.includes(text));
  }

  find(table: string, id: string, near?: string): Placed | undefined {
    const at = (path: string | undefined): Placed | undefined => {
      if (path === undefined) return undefined;
      const row = this.#rowAt(path, id);
      return row && { path, row };
    };
    const paths = this.paths(table);
    if (paths.length <= 1) return at(paths[0]);
    const nearby = at(near);
    if (nearby) return nearby;
    const searches = (this.#searches.get(table) ?? new Set<string>()).add(id);
    this.#searches.set(table, searches);
    if (searches.size > SEARCHES_BEFORE_INDEXING || !PLAIN_ID.test(id)) return at(this.#index(table).get(id));
    return at(paths.find((path) => this.scan(table).mayHold(path, id) && at(path)));
  }

  finder(table: string): FindRecord {
    return (id, near) => this.find(table, id, near);
  }

  /** The paths whose entries differ. */
  changedPaths(other: Tree): string[] {
    if (other === this) return [];
    const paths = new Set([...this.entries.keys(), ...other.entries.keys()]);
    return [...paths].filter((path) => !sameEntry(this.entries.get(path), other.entries.get(path)));
  }

  with(updates: Iterable<readonly [string, Entry | undefined]>): Tree {
    const entries = new Map(this.entries);
    for (const [path, entry] of updates) {
      if (entry && !entries.has(path)) clearWayFor(entries, path);
      if (entry) entries.set(path, entry);
      else entries.delete(path);
    }
    return new Tree(this.blobs, this.schema, entries);
  }

  #rowAt(path: string, id: string): Row | undefined {
    const entry = this.readable(path);
    const search = entry && this.blobs.search(entry);
    const row = search ? search.find(id) : 'unsure';
    return row === 'unsure' ? this.file(path).rows.get(id) : row;
  }

  #index(table: string): Map<string, string> {
    let index = this.#pathsById.get(table);
    if (!index) {
      index = new Map();
      this.#pathsById.set(table, index);
      for (const { path, row } of this.rows(table)) if (!index.has(row.id)) index.set(row.id, path);
    }
    return index;
  }

  #pathsByTable(): Map<string, string[]> {
    if (this.#paths) return this.#paths;
    this.#paths = new Map();
    for (const path of [...this.entries.keys()].toSorted()) {
      const table = this.tableAt(path);
      if (table !== undefined) addTo(this.#paths, table, path);
    }
    return this.#paths;
  }
}

export function mentionsIn(table: string, ...sources: Searchable[]): Mentioning {
  return (ids) => sources.flatMap((source) => rowsMentioningAny(source, table, ids).map(({ row }) => row));
}

/** At least the rows that hold one of the ids. For many ids, one pass over all rows beats a search for each. */
export function rowsMentioningAny(source: Searchable, table: string, ids: readonly string[]): Placed[] {
  if (ids.length > SEARCHES_BEFORE_INDEXING) return [...source.rows(table)];
  const found = ids.flatMap((id) => source.rowsMentioning(table, id));
  return [...new Map(found.map((placed) => [placed.row.id, placed])).values()];
}

/** As in git, a new file replaces a folder of its name, and a file where it needs a folder. */
function clearWayFor(entries: Map<string, Entry>, path: string): void {
  for (const other of entries.keys()) {
    const [shorter, longer] = other.length < path.length ? [other, path] : [path, other];
    if (longer[shorter.length] === '/' && longer.startsWith(shorter)) entries.delete(other);
  }
}
