// The zlib stream of a loose object (RFC 1950 and 1951). Compressing all of a large file would be the largest cost of a write,
// so it is done in pieces that stand alone, and the file's next version takes over those that have not changed.
import { createRequire } from 'node:module';
import type * as Zlib from 'node:zlib';
import { hasCode } from '../../../merge/error.js';
import { hexDigest } from '../../../merge/hash.js';

/** Where a piece lies in its stream, and what it holds. */
export interface PieceNote {
  start: number;
  end: number;
  plainLength: number;
  checksum: number;
  /** Of the checksum, the compressed bytes and the plain ones. A piece is reused only if all three are as they were. */
  digest: string;
}

export interface PiecedStream {
  stream: Buffer;
  notes: PieceNote[];
}

interface Piece extends Omit<PieceNote, 'start' | 'end'> {
  compressed: Buffer;
}

/** A piece has at least this many bytes, and less than twice as many. */
export const PIECE_BYTES = 256 * 1024;
const ADLER_MODULUS = 65_521;
const ZLIB_HEADER = Buffer.from('7801', 'hex');
const LAST_BLOCK = Buffer.from('010000ffff', 'hex');

let loaded: typeof Zlib | undefined;

/** `undefined` if the stream is damaged. */
export function inflate(stream: Buffer): Buffer | undefined {
  try {
    return zlib().inflateSync(stream);
  } catch (error) {
    if (hasCode(error, 'Z_DATA_ERROR', 'Z_BUF_ERROR')) return undefined;
    throw error;
  }
}

export function deflate(bytes: Buffer): Buffer {
  return zlib().deflateSync(bytes, { level: 1 });
}

/** One stream of the header and the content. The notes are on the content alone. */
export function deflateInPieces(header: Buffer, content: Buffer, earlier: PiecedStream | undefined): PiecedStream {
  const pieces = [compressPiece(header), ...cutUp(content, earlier ?? { stream: Buffer.alloc(0), notes: [] })];
  const checksum = Buffer.alloc(4);
  checksum.writeUInt32BE(pieces.reduce(extendChecksum, 1));
  let end = ZLIB_HEADER.length;
  const notes = pieces.map(({ compressed, ...note }) =>
    Object.assign(note, { start: end, end: (end += compressed.length) }),
  );
  const stream = Buffer.concat([ZLIB_HEADER, ...pieces.map(({ compressed }) => compressed), LAST_BLOCK, checksum]);
  return { stream, notes: notes.slice(1) };
}

/** Keeps the earlier pieces that the content starts and ends with, and compresses what lies between. */
function cutUp(content: Buffer, { stream, notes }: PiecedStream): Piece[] {
  const first = keepMatching(stream, notes, (kept, length) => content.subarray(kept, kept + length));
  const rest = content.subarray(lengthOf(first));
  const last = keepMatching(stream, notes.slice(first.length).toReversed(), (kept, length) =>
    rest.subarray(Math.max(0, rest.length - kept - length), rest.length - kept),
  );
  // Otherwise each new last line would stay a piece of its own.
  if (rest.length - lengthOf(last) < PIECE_BYTES) (first.length > 0 ? first : last).pop();
  const changed = content.subarray(lengthOf(first), content.length - lengthOf(last));
  return [...first, ...compressEvenly(changed), ...last.toReversed()];
}

function keepMatching(
  stream: Buffer,
  notes: readonly PieceNote[],
  plainAt: (kept: number, length: number) => Buffer,
): Piece[] {
  const pieces: Piece[] = [];
  let kept = 0;
  for (const { start, end, plainLength, checksum, digest } of notes) {
    const piece = describePiece(plainAt(kept, plainLength), stream.subarray(start, end), checksum);
    if (piece.digest !== digest) break;
    pieces.push(piece);
    kept += piece.plainLength;
  }
  return pieces;
}

function compressEvenly(bytes: Buffer): Piece[] {
  const count = Math.max(1, Math.floor(bytes.length / PIECE_BYTES));
  const startOf = (index: number): number => Math.floor((index * bytes.length) / count);
  return Array.from({ length: count }, (_, index) => compressPiece(bytes.subarray(startOf(index), startOf(index + 1))));
}

function compressPiece(plain: Buffer): Piece {
  const { constants, deflateRawSync, deflateSync } = zlib();
  const chunkSize = plain.length + 1024;
  const compressed = deflateRawSync(plain, { level: 1, finishFlush: constants.Z_SYNC_FLUSH, chunkSize });
  // Node gives an Adler-32 only at the end of a whole stream.
  const stored = deflateSync(plain, { level: 0, chunkSize });
  return describePiece(plain, compressed, stored.readUInt32BE(stored.length - 4));
}

function describePiece(plain: Buffer, compressed: Buffer, checksum: number): Piece {
  const digest = hexDigest('sha1', `${JSON.stringify(checksum)} ${compressed.length} `, compressed, plain);
  return { compressed, plainLength: plain.length, checksum, digest };
}

/** The Adler-32 of what has the checksum `before`, followed by the piece. */
function extendChecksum(before: number, { checksum, plainLength }: Piece): number {
  const carried = (before & 0xffff) + ADLER_MODULUS - 1;
  const low = (carried + (checksum & 0xffff)) % ADLER_MODULUS;
  const high = ((before >>> 16) + (checksum >>> 16) + carried * plainLength) % ADLER_MODULUS;
  return high * 0x1_0000 + low;
}

function lengthOf(pieces: readonly Piece[]): number {
  return pieces.reduce((sum, { plainLength }) => sum + plainLength, 0);
}

function zlib(): typeof Zlib {
  return (loaded ??= createRequire(import.meta.url)('node:zlib') as typeof Zlib);
}
