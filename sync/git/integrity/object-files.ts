// Checks the files in git's object folder. Git takes any file of the right name for the object, and dies on reading it.
import { createHash } from 'node:crypto';
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { type Inflate, inflateSync } from 'node:zlib';
import { hasCode } from '../../../merge/error.js';
import { hexDigest } from '../../../merge/hash.js';
import { ifPresent, readBytes } from '../../disk/files.js';
import { looseObjectPath, objectsIn, packFile } from '../packs.js';
import type { Repository } from '../repository.js';

// A larger pack is mostly the user's code. Only its end is checked, which is what git does on opening it.
const MOST_BYTES_HASHED = 256 * 2 ** 20;
const CHUNK_BYTES = 2 ** 20;

export function isCorruptLoose(repo: Repository, oid: string): boolean {
  const bytes = readBytes(looseObjectPath(repo, oid));
  if (bytes === undefined) return false;
  try {
    // Git also refuses bytes after the stream's end, which zlib passes over.
    const { buffer, engine } = inflateSync(bytes, { info: true }) as unknown as { buffer: Buffer; engine: Inflate };
    return engine.bytesWritten < bytes.length || hexDigest(repo.hashAlgorithm, buffer) !== oid;
  } catch (error) {
    if (hasCode(error, 'Z_BUF_ERROR', 'Z_DATA_ERROR', 'Z_NEED_DICT')) return true;
    throw error;
  }
}

/** A pack and its index each end in their own checksum, and the index repeats the pack's before that. */
export function isBrokenPack(repo: Repository, name: string): boolean {
  const [pack, index] = ['pack', 'idx'].map((kind) => readEnding(repo, packFile(repo, name, kind)));
  if (!pack || !index) return false;
  return !pack.isWhole || !index.isWhole || !index.beforeChecksum.equals(pack.checksum);
}

/** An index can be made again from its pack. */
export function hasOnlyBrokenIndex(repo: Repository, name: string): boolean {
  const [pack, index] = ['pack', 'idx'].map((kind) => readEnding(repo, packFile(repo, name, kind)));
  return pack?.isWhole === true && pack.isHashed && index?.isWhole !== true;
}

/** `undefined` if the pack's index is broken. */
export function objectsInSoundIndex(repo: Repository, name: string): string[] | undefined {
  return readEnding(repo, packFile(repo, name, 'idx'))?.isWhole ? objectsIn(repo, name) : undefined;
}

function readEnding(
  { hashAlgorithm }: Repository,
  path: string,
): { checksum: Buffer; beforeChecksum: Buffer; isWhole: boolean; isHashed: boolean } | undefined {
  const descriptor = ifPresent(() => openSync(path, 'r'));
  if (descriptor === undefined) return undefined;
  try {
    const length = hashAlgorithm === 'sha1' ? 20 : 32;
    const end = fstatSync(descriptor).size - length;
    const read = (start: number, size: number): Buffer => {
      const bytes = Buffer.alloc(size);
      return bytes.subarray(0, readSync(descriptor, bytes, 0, size, Math.max(0, start)));
    };
    const ending = { checksum: read(end, length), beforeChecksum: read(end - length, length) };
    if (end > MOST_BYTES_HASHED) return { ...ending, isWhole: true, isHashed: false };
    const hash = createHash(hashAlgorithm);
    for (let start = 0; start < end; start += CHUNK_BYTES) hash.update(read(start, Math.min(CHUNK_BYTES, end - start)));
    return { ...ending, isWhole: hash.digest().equals(ending.checksum), isHashed: true };
  } finally {
    closeSync(descriptor);
  }
}
