// An extract is the small part of a large file that a common question needs, such as its ids. It is saved with the id
// of the blob that it was made from and used only for that blob, so it can't be stale. Deleting it loses nothing.
import type { Cache } from '../disk/cache.js';
import type { Entry } from '../git/objects.js';

export interface Extractor {
  /** Names its files. Give it a new number whenever `extract` comes to give something else. */
  name: string;
  /** The result must be a copy, since `bytes` may be reused. */
  extract(bytes: Buffer): Buffer;
}

/** A smaller file is read about as fast as its extract. */
export const MIN_EXTRACTED_BYTES = 32 * 1024;

/** One file for each extractor and path, so that they don't pile up. */
export class SavedExtracts {
  constructor(readonly cache: Cache) {}

  read(extractor: Extractor, path: string, { oid }: Entry): Buffer | undefined {
    const saved = this.cache.read(nameOf(extractor, path));
    const end = saved?.lastIndexOf(0x0a) ?? -1;
    if (!saved || end < 0 || saved.toString('latin1', end) !== seal(oid, end)) return undefined;
    // A power cut can leave blocks of zeros in it.
    return saved.includes(0) ? undefined : saved.subarray(0, end);
  }

  save(extractor: Extractor, path: string, { oid }: Entry, extract: Buffer): void {
    this.cache.save(nameOf(extractor, path), Buffer.concat([extract, Buffer.from(seal(oid, extract.length))]));
  }
}

function nameOf({ name }: Extractor, path: string): string {
  return `extracts/${name}-${encodeURIComponent(path)}`;
}

function seal(oid: string, length: number): string {
  return `\n${oid} ${length}`;
}
