import { join } from 'node:path';
import { listFolder, replaceFile, statOf } from '../disk/files.js';
import { timestampName } from '../disk/timestamp.js';
import { objectId } from '../git/objects.js';
import type { Repository } from '../git/repository.js';

/** Keeps one copy of each content, and returns where it is. */
export function backUp(repo: Repository, path: string, bytes: Buffer): string {
  const backups = join(repo.stateDir, 'backups');
  const suffix = `-${objectId(repo, bytes).slice(0, 10)}`;
  const folder = listFolder(backups).find((name) => name.endsWith(suffix)) ?? timestampName() + suffix;
  const copy = join(backups, folder, path);
  if (!statOf(copy)) replaceFile(copy, bytes, { durable: true });
  return copy;
}
