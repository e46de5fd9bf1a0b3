import { join } from 'node:path';
import { replaceFile } from '../disk/files.js';
import type { Repository } from '../git/repository.js';

/** Sorts by time, and is valid in a file name and in a ref. */
export function timestampName(): string {
  return new Date().toISOString().replace(/[-:.]/g, '');
}

/** Returns where the copy is. */
export function backUp(repo: Repository, path: string, bytes: Buffer): string {
  const copy = join(repo.stateDir, 'backups', timestampName(), path);
  replaceFile(copy, bytes, { durable: true });
  return copy;
}
