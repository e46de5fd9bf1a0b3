import * as fs from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type * as Zlib from 'node:zlib';
import { hasCode } from '../../../merge/error.js';
import { readBytes, removeFile, renameFile, statOf } from '../../disk/files.js';
import { objectId } from '../objects.js';
import type { Repository } from '../repository.js';

export interface GitObject {
  type: 'blob' | 'tree' | 'commit';
  oid: string;
  bytes: Buffer;
}

const ADLER_MODULUS = 65_521;

/** `undefined` if the object is in a pack, or is not as it should be. */
export function readLooseObject(repo: Repository, type: GitObject['type'], oid: string): Buffer | undefined {
  const compressed = readBytes(pathOf(repo, oid));
  const object = compressed && inflate(compressed);
  const bytes = object?.subarray(object.indexOf(0) + 1);
  return bytes && objectId(repo, bytes, type) === oid ? bytes : undefined;
}

/** Stores an object as git would, flushed to disk. */
export function writeLooseObject(repo: Repository, object: GitObject): void {
  const file = pathOf(repo, object.oid);
  if (freshen(file)) return;
  const folder = dirname(file);
  // The folder's permissions show what core.sharedRepository asks for.
  const mode = fs.statSync(dirname(folder)).mode & 0o7777;
  if (fs.mkdirSync(folder, { recursive: true }) !== undefined) setMode(folder, mode);
  // `git gc` clears away a file of this name that a kill left.
  const temp = join(folder, `tmp_obj_${Math.random().toString(36).slice(2)}`);
  try {
    fs.writeFileSync(temp, compress(object), { flag: 'wx', mode: mode & 0o444, flush: true });
    setMode(temp, mode & 0o444);
    renameFile(temp, file);
  } finally {
    removeFile(temp);
  }
}

/** Some file systems refuse any change, so it is asked for only if the umask took something away. */
export function setMode(path: string, mode: number): void {
  if ((fs.statSync(path).mode & mode) !== mode) fs.chmodSync(path, mode);
}

/** Gives a file that is there already the present time, so that a running `git gc` does not prune it as old and unused. */
function freshen(file: string): boolean {
  // A power cut can leave an empty one.
  if (!statOf(file)?.size) return false;
  try {
    const now = Date.now() / 1000;
    fs.utimesSync(file, now, now);
    return true;
  } catch (error) {
    if (hasCode(error, 'ENOENT', 'EPERM', 'EACCES')) return false;
    throw error;
  }
}

function pathOf({ commonDir }: Repository, oid: string): string {
  return join(commonDir, 'objects', oid.slice(0, 2), oid.slice(2));
}

function inflate(compressed: Buffer): Buffer | undefined {
  try {
    return zlib().inflateSync(compressed);
  } catch (error) {
    if (hasCode(error, 'Z_DATA_ERROR', 'Z_BUF_ERROR')) return undefined;
    throw error;
  }
}

function zlib(): typeof Zlib {
  return createRequire(import.meta.url)('node:zlib') as typeof Zlib;
}

/**
 * A zlib stream of the header and the content. Joining the two first would copy a large file, so the content is
 * compressed alone, behind room for the header as a block that is not compressed (RFC 1950, and 1951 section 3.2.4).
 */
function compress({ type, bytes }: GitObject): Buffer {
  const header = Buffer.from(`${type} ${bytes.length}\0`);
  const content = zlib().deflateSync(bytes, { level: 1, chunkSize: bytes.length + 1024 });
  const block = Buffer.from([0, header.length, 0, ~header.length, 0xff]);
  const stream = Buffer.concat([content.subarray(0, 2), block, header, content.subarray(2)]);
  stream.writeUInt32BE(checksumWith(header, content.readUInt32BE(content.length - 4), bytes.length), stream.length - 4);
  return stream;
}

/** The Adler-32 of the header followed by a content of that checksum and length. */
function checksumWith(header: Buffer, checksum: number, length: number): number {
  let [sum, sumOfSums] = [1, 0];
  for (const byte of header) sumOfSums += sum += byte;
  const low = (sum - 1 + (checksum & 0xffff)) % ADLER_MODULUS;
  const high = (sumOfSums + (checksum >>> 16) + (sum - 1) * length) % ADLER_MODULUS;
  return high * 0x1_0000 + low;
}
