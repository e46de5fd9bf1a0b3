import * as fs from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type * as Zlib from 'node:zlib';
import { removeFile, renameFile, statOf } from '../disk/files.js';
import type { Repository } from './repository.js';

/**
 * Stores a blob as git would, flushed to disk. Through `git fast-import` a large one takes five times as long, since
 * git packs it, unpacks it and hashes it at each step. Returns false if there is such a file already, which is git's.
 */
export function writeLooseBlob(repo: Repository, oid: string, bytes: Buffer): boolean {
  const objects = join(repo.commonDir, 'objects');
  const folder = join(objects, oid.slice(0, 2));
  const file = join(folder, oid.slice(2));
  if (statOf(file)) return false;
  const { deflateSync } = createRequire(import.meta.url)('node:zlib') as typeof Zlib;
  const object = Buffer.concat([Buffer.from(`blob ${bytes.length}\0`), bytes]);
  const compressed = deflateSync(object, { level: 1, chunkSize: object.length });
  // The folder's permissions show what core.sharedRepository asks for.
  const mode = fs.statSync(objects).mode & 0o7777;
  if (fs.mkdirSync(folder, { recursive: true }) !== undefined) setMode(folder, mode);
  // `git gc` clears away a file of this name that a kill left.
  const temp = join(folder, `tmp_obj_${Math.random().toString(36).slice(2)}`);
  try {
    fs.writeFileSync(temp, compressed, { flag: 'wx', mode: mode & 0o444, flush: true });
    setMode(temp, mode & 0o444);
    return renameFile(temp, file);
  } finally {
    removeFile(temp);
  }
}

/** Some file systems refuse any change, so it is asked for only if the umask took something away. */
function setMode(path: string, mode: number): void {
  if ((fs.statSync(path).mode & mode) !== mode) fs.chmodSync(path, mode);
}
