import { join } from 'node:path';
import { replaceFile } from '../disk/files.js';
import { timestampName } from '../disk/timestamp.js';
import type { Repository } from '../git/repository.js';

/** Returns where the copy is. */
export function backUp(repo: Repository, path: string, bytes: Buffer): string {
  const copy = join(repo.stateDir, 'backups', timestampName(), path);
  replaceFile(copy, bytes, { durable: true });
  return copy;
}
