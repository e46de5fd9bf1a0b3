import { normalizeText } from '../../merge/codec/decode.js';
import { Row } from '../../merge/codec/row.js';
import { TableFile } from '../../merge/codec/table-file.js';
import type { Placed } from '../../merge/table.js';
import type { Entry } from '../git/objects.js';
import type { Blobs } from './blobs.js';
import { type Extractor, MIN_EXTRACTED_BYTES } from './extracts.js';

// JSON allows "\u0053L-1" for SL-1. The escapes that Go writes for <, > and & don't match.
const NEEDLESS_ESCAPE = /\\u00(?:2[de]|3[\da]|[4-7])/i;

const IDS: Extractor = {
  name: 'ids1',
  extract: (bytes) => Buffer.from([...TableFile.read(bytes).rows.keys()].join('\n')),
};

/** Quick looks at a table's files, which neither split them into rows nor keep them in memory. */
export class TableScan {
  /** By path: a file's ids, or all of a small file. */
  readonly #idLists = new Map<string, Buffer>();

  constructor(
    readonly blobs: Blobs,
    readonly entries: ReadonlyMap<string, Entry>,
  ) {}

  /** Each file's bytes in turn. They are valid only until the next step. */
  *files(): Generator<{ path: string; bytes: Buffer }> {
    for (const [path, entry] of this.entries) yield { path, bytes: this.#briefBytes(entry) };
  }

  /** What the extractor makes of each file. A large file is read for that only once, until it changes. */
  *extracts(
    extractor: Extractor,
    paths: Iterable<string> = this.entries.keys(),
  ): Generator<{ path: string; bytes: Buffer }> {
    for (const path of paths) {
      const entry = this.entries.get(path);
      if (entry) yield { path, bytes: this.#extract(path, entry, extractor) };
    }
  }

  /** The rows whose lines start at those offsets of the file's normalized text, as an extract may hold them. */
  rowsAt(path: string, starts: readonly number[]): Map<number, Placed> {
    const rows = new Map<number, Placed>();
    const entry = this.entries.get(path);
    if (!entry || starts.length === 0) return rows;
    const bytes = normalizeText(this.#briefBytes(entry));
    for (const start of starts) {
      const end = bytes.indexOf(0x0a, start);
      const row = Row.read(Buffer.from(bytes.subarray(start, end < 0 ? undefined : end)));
      if (typeof row !== 'string' && !row.fault({ keepsValue: true })) rows.set(start, { path, row });
    }
    return rows;
  }

  /** For an id that JSON needs no escapes for. */
  mayHold(path: string, id: string): boolean {
    const entry = this.entries.get(path);
    if (!entry) return false;
    const ids = this.#idLists.get(path) ?? this.#listIds(path, entry);
    this.#idLists.set(path, ids);
    return ids.includes(id);
  }

  #listIds(path: string, entry: Entry): Buffer {
    if (entry.size >= MIN_EXTRACTED_BYTES) return this.#extract(path, entry, IDS);
    const bytes = this.#briefBytes(entry);
    const mayHideId = bytes.includes('\\u00') && NEEDLESS_ESCAPE.test(bytes.toString('latin1'));
    return mayHideId ? IDS.extract(bytes) : Buffer.from(bytes);
  }

  #extract(path: string, entry: Entry, extractor: Extractor): Buffer {
    const { extracts } = this.blobs;
    const isWorthSaving = entry.size >= MIN_EXTRACTED_BYTES && !entry.unwritten;
    const saved = isWorthSaving ? extracts.read(extractor, path, entry) : undefined;
    if (saved) return saved;
    const extract = extractor.extract(this.#briefBytes(entry));
    if (isWorthSaving) extracts.save(extractor, path, entry, extract);
    return extract;
  }

  /** If git must be asked for one file of a table, it is asked for all of them at once. */
  #briefBytes(entry: Entry): Buffer {
    const bytes = this.blobs.bytesIfLocal(entry);
    if (!bytes) this.blobs.preload(this.entries.values());
    return bytes ?? this.blobs.bytes(entry);
  }
}
