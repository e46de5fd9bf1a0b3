import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { hasCode } from '../../../merge/error.js';
import { hexDigest } from '../../../merge/hash.js';
import {
  readBytes,
  readState,
  removeFile,
  renameFile,
  replaceCopy,
  statOf,
  unlessDiskRefuses,
} from '../../disk/files.js';
import { objectId } from '../objects.js';
import type { Repository } from '../repository.js';
import { deflate, deflateInPieces, inflate, PIECE_BYTES, type PiecedStream, type PieceNote } from './zlib-stream.js';

export interface GitObject {
  type: 'blob' | 'tree' | 'commit';
  oid: string;
  bytes: Buffer;
  /** Of a blob. A large one is quicker to write if this clone has written an earlier version. */
  path?: string;
}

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
    fs.writeFileSync(temp, compress(repo, object), { flag: 'wx', mode: mode & 0o444, flush: true });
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

/** For each large file, a note says which object this clone wrote last, and where its pieces are. A wrong one only costs time. */
function compress(repo: Repository, { type, oid, bytes, path }: GitObject): Buffer {
  const header = Buffer.from(`${type} ${bytes.length}\0`);
  if (path === undefined || bytes.length < 2 * PIECE_BYTES) return deflate(Buffer.concat([header, bytes]));
  const noteFile = join(repo.stateDir, 'pieces', hexDigest('sha1', path));
  const earlier = unlessDiskRefuses(() => readLastWritten(repo, noteFile));
  const { stream, notes } = deflateInPieces(header, bytes, earlier);
  unlessDiskRefuses(() => replaceCopy(noteFile, JSON.stringify({ oid, notes })));
  return stream;
}

function readLastWritten(repo: Repository, noteFile: string): PiecedStream | undefined {
  const { oid, notes } = readState<{ oid?: string; notes?: PieceNote[] } | null>(noteFile) ?? {};
  if (typeof oid !== 'string' || !/^[0-9a-f]{40,64}$/.test(oid) || !Array.isArray(notes)) return undefined;
  const stream = readBytes(pathOf(repo, oid));
  return stream && { stream, notes: notes.filter(Boolean) };
}
