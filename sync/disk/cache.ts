import { renameSync } from 'node:fs';
import { dirname } from 'node:path';
import { readBytes, removeFile, statOf, TEMP_SUFFIX, unlessDiskRefuses, writeFile } from './files.js';
import { isWritableByGroup, makeFolder } from './sharing.js';

/** Files that only save time. Readers save them too, and take no lock. They are not flushed, so check what you read. */
export class Cache {
  /** For a repository that is only looked at. */
  isReadOnly = false;

  constructor(
    readonly folder: string,
    /** Asked at the last moment. */
    readonly maySave: () => boolean = () => true,
  ) {}

  read(name: string): Buffer | undefined {
    return unlessDiskRefuses(() => readBytes(`${this.folder}/${name}`));
  }

  save(name: string, content: Buffer): void {
    const file = `${this.folder}/${name}`;
    const temp = `${file}.${Math.random().toString(36).slice(2)}${TEMP_SUFFIX}`;
    unlessDiskRefuses(() => {
      if (this.isReadOnly || !this.#isOurs() || !this.maySave()) return;
      makeFolder(dirname(file));
      try {
        writeFile(temp, content, { flag: 'wx' });
        renameSync(temp, file);
      } finally {
        removeFile(temp);
      }
    });
  }

  /** A read under `sudo` must not leave files that the repository's owner can't remove. */
  #isOurs(): boolean {
    const owner = statOf(this.folder)?.uid;
    return (
      owner !== undefined && (!process.geteuid || Number(owner) === process.geteuid() || isWritableByGroup(this.folder))
    );
  }
}
