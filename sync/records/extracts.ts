// An extract is the small part of a large file that a common question needs, such as its ids. It is saved with the id
// of the blob that it was made from and used only for that blob, so it can't be stale. Deleting it loses nothing.
import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { readBytes, removeFile, statOf, TEMP_SUFFIX, unlessDiskRefuses } from '../disk/files.js';
import type { Entry } from '../git/objects.js';
import type { Repository } from '../git/repository.js';

export interface Extractor {
  /** Names its files. Give it a new number whenever `extract` comes to give something else. */
  name: string;
  /** The result must be a copy, since `bytes` may be reused. */
  extract(bytes: Buffer): Buffer;
}

/** A smaller file is read about as fast as its extract. */
export const MIN_EXTRACTED_BYTES = 32 * 1024;

/** One file for each extractor and path, so that they don't pile up. Readers save them too, and take no lock. */
export class SavedExtracts {
  /** For a repository that is only looked at. */
  isReadOnly = false;

  constructor(readonly repo: Repository) {}

  read({ name }: Extractor, path: string, { oid }: Entry): Buffer | undefined {
    const saved = unlessDiskRefuses(() => readBytes(this.#locate(name, path)));
    const end = saved?.lastIndexOf(0x0a) ?? -1;
    if (!saved || end < 0 || saved.toString('latin1', end) !== seal(oid, end)) return undefined;
    // It is not flushed, so a power cut can leave blocks of zeros in it.
    return saved.includes(0) ? undefined : saved.subarray(0, end);
  }

  save({ name }: Extractor, path: string, { oid }: Entry, extract: Buffer): void {
    const file = this.#locate(name, path);
    const temp = `${file}.${Math.random().toString(36).slice(2)}${TEMP_SUFFIX}`;
    unlessDiskRefuses(() => {
      if (this.isReadOnly || !this.#isOurs()) return;
      mkdirSync(this.#folder, { recursive: true });
      try {
        writeFileSync(temp, Buffer.concat([extract, Buffer.from(seal(oid, extract.length))]), { flag: 'wx' });
        renameSync(temp, file);
      } finally {
        removeFile(temp);
      }
    });
  }

  get #folder(): string {
    return `${this.repo.stateDir}/extracts`;
  }

  #locate(name: string, path: string): string {
    return `${this.#folder}/${name}-${encodeURIComponent(path)}`;
  }

  /** A read under `sudo` must not leave files that the repository's owner can't remove. */
  #isOurs(): boolean {
    const owner = statOf(this.repo.stateDir)?.uid;
    return owner !== undefined && (!process.geteuid || Number(owner) === process.geteuid());
  }
}

function seal(oid: string, length: number): string {
  return `\n${oid} ${length}`;
}
