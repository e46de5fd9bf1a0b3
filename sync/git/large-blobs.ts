import { Spool } from '../disk/spool.js';
import { noteGrowth, PACK_BYTES } from './growth.js';
import type { Repository } from './repository.js';
import { git } from './runner.js';

/** From this size, storing a file whole costs more than starting git does. */
export const LARGE_BYTES = 256 * 1024;
// Compressing more than this would double the time of a write. Upkeep does it soon after.
const MOST_BYTES_COMPRESSED = 4 * 2 ** 20;
const MOST_BYTES_SPOOLED = 512 * 2 ** 20;

/**
 * Hands large files to git before the commits that name them. One alone becomes a loose object, which is the quickest.
 * More go through one fast-import, which stores each as a difference from the one before, and need no memory meanwhile.
 */
export class LargeBlobs {
  #only: Buffer | undefined;
  #spool: Spool | undefined;

  constructor(readonly repo: Repository) {}

  add(bytes: Buffer): void {
    if (!this.#only && !this.#spool) {
      this.#only = bytes;
      return;
    }
    const spool = (this.#spool ??= new Spool(this.repo.stateDir));
    for (const blob of this.#only ? [this.#only, bytes] : [bytes]) {
      spool.write(Buffer.from(`blob\ndata ${blob.length}\n`));
      spool.write(blob);
    }
    this.#only = undefined;
    if (spool.size > MOST_BYTES_SPOOLED) this.store();
  }

  store(): void {
    const [only, spool] = [this.#only, this.#spool];
    if (only) {
      const config = [`core.looseCompression=${only.length > MOST_BYTES_COMPRESSED ? 0 : 1}`];
      git(this.repo, ['hash-object', '-w', '--no-filters', '--stdin'], { input: only, config });
    } else if (spool) {
      spool.write(Buffer.from('done\n'));
      const config = ['fastimport.unpackLimit=0', 'pack.compression=1'];
      git(this.repo, ['fast-import', '--quiet', '--done'], { input: spool, config });
      noteGrowth(this.repo, PACK_BYTES);
    }
    this.discard();
  }

  discard(): void {
    this.#spool?.close();
    this.#only = undefined;
    this.#spool = undefined;
  }
}
