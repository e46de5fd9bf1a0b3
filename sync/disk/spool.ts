import { closeSync, openSync, unlinkSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { TEMP_SUFFIX } from './files.js';
import { makeFolder } from './sharing.js';

/** A program's input that is too large for memory. The file has no name, so a kill leaves nothing behind. */
export class Spool {
  /** It stands at the start, for the program to read. */
  readonly descriptor: number;
  size = 0;

  constructor(folder: string) {
    const path = join(folder, `${Math.random().toString(36).slice(2)}${TEMP_SUFFIX}`);
    makeFolder(folder);
    this.descriptor = openSync(path, 'wx+', 0o600);
    unlinkSync(path);
  }

  write(bytes: Buffer): void {
    for (const start = this.size; this.size < start + bytes.length;)
      this.size += writeSync(this.descriptor, bytes, this.size - start, undefined, this.size);
  }

  close(): void {
    closeSync(this.descriptor);
  }
}
