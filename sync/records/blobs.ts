import { LineSearch } from '../../merge/codec/line-search.js';
import { TableFile } from '../../merge/codec/table-file.js';
import { Cache } from '../disk/cache.js';
import { type Entry, objectId, readBlobs } from '../git/objects.js';
import type { Repository } from '../git/repository.js';
import { SavedExtracts } from './extracts.js';

const MIN_BUDGET = 16 * 2 ** 20;
const MAX_BUDGET = 160 * 2 ** 20;
export const BATCH_BYTES = 8 * 2 ** 20;
const MIN_SEARCHED_BYTES = 32 * 1024;

interface Cached {
  bytes: Buffer;
  file?: TableFile;
  search?: LineSearch;
  mentions?: Map<string, boolean>;
}

/** File contents by object id. What an id names never changes, so nothing here can be stale. */
export class Blobs {
  /** A way to read a blob without git, which may answer that it has none. */
  readLocalCopy: (oid: string, isBrief: boolean) => Buffer | undefined = () => undefined;
  readonly extracts: SavedExtracts;
  readonly #cache = new Map<string, Cached>();
  #cachedBytes = 0;
  #budget = MIN_BUDGET;

  constructor(
    readonly repo: Repository,
    onDisk = new Cache(repo.stateDir),
  ) {
    this.extracts = new SavedExtracts(onDisk);
  }

  /** Leaves room for about three versions of a ledger this large, so that a long replay can't fill the memory. */
  expect(entries: Iterable<Entry>): void {
    const size = [...entries].reduce((sum, entry) => sum + entry.size, 0);
    this.#budget = Math.min(MAX_BUDGET, Math.max(this.#budget, 3 * size));
  }

  /** An entry for new content. Bytes that are in memory already, such as an export's, are shared. */
  add(bytes: Buffer): Entry {
    const oid = objectId(this.repo, bytes);
    return { mode: '100644', oid, size: bytes.length, unwritten: this.#cache.get(oid)?.bytes ?? bytes };
  }

  bytes(entry: Entry): Buffer {
    return this.#load(entry).bytes;
  }

  file(entry: Entry): TableFile {
    const cached = this.#load(entry);
    cached.file ??= TableFile.read(cached.bytes);
    return cached.file;
  }

  /** For a large file that has not been split into rows. */
  search(entry: Entry): LineSearch | undefined {
    if (entry.size < MIN_SEARCHED_BYTES) return undefined;
    const cached = this.#load(entry);
    return cached.file ? undefined : (cached.search ??= new LineSearch(cached.bytes));
  }

  cached(oid: string): Buffer | undefined {
    return this.#cache.get(oid)?.bytes;
  }

  /** The bytes if git is not needed for them. They are valid only until the next call. */
  bytesIfLocal({ oid, unwritten }: Entry): Buffer | undefined {
    return this.#cache.get(oid)?.bytes ?? unwritten ?? this.readLocalCopy(oid, true);
  }

  /** Asks git for many blobs at once. */
  preload(entries: Iterable<Entry>): void {
    const batch = new Set<string>();
    let size = 0;
    const flush = (): void => {
      if (batch.size > 0) for (const [oid, bytes] of readBlobs(this.repo, [...batch])) this.remember(oid, bytes);
      batch.clear();
      size = 0;
    };
    for (const entry of entries) {
      if (this.#find(entry)) continue;
      if (size + entry.size > BATCH_BYTES) flush();
      batch.add(entry.oid);
      size += entry.size;
    }
    flush();
  }

  /** Takes a file as the next version after `previous`, which is dropped, if it has the entry's very bytes. */
  advance(previous: Entry, { oid }: Entry, file: TableFile): void {
    const bytes = file.write();
    if (objectId(this.repo, bytes) !== oid) return;
    this.#forget(previous.oid);
    this.remember(oid, bytes).file ??= file;
  }

  /** Whether the bytes hold that text. A replay asks it of the same files for each commit. */
  mentions(entry: Entry, text: string): boolean {
    const cached = this.#load(entry);
    const answer = cached.mentions?.get(text) ?? cached.bytes.includes(text);
    (cached.mentions ??= new Map()).set(text, answer);
    return answer;
  }

  remember(oid: string, bytes: Buffer): Cached {
    const known = this.#cache.get(oid);
    if (known) return known;
    for (const oldest of this.#cache.keys()) {
      if (this.#cachedBytes <= this.#budget) break;
      this.#forget(oldest);
    }
    const cached = { bytes };
    this.#cache.set(oid, cached);
    this.#cachedBytes += bytes.length;
    return cached;
  }

  #forget(oid: string): void {
    this.#cachedBytes -= this.#cache.get(oid)?.bytes.length ?? 0;
    this.#cache.delete(oid);
  }

  #find({ oid, unwritten }: Entry): Cached | undefined {
    const known = this.#cache.get(oid);
    if (known) {
      // What was used last is dropped last.
      this.#cache.delete(oid);
      this.#cache.set(oid, known);
      return known;
    }
    const bytes = unwritten ?? this.readLocalCopy(oid, false);
    return bytes && this.remember(oid, bytes);
  }

  #load(entry: Entry): Cached {
    return (
      this.#find(entry) ?? this.remember(entry.oid, readBlobs(this.repo, [entry.oid]).get(entry.oid) ?? Buffer.alloc(0))
    );
  }
}
