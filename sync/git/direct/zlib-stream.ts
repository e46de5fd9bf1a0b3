// The zlib stream of a loose object (RFC 1950 and 1951). Compressing a large file costs more than all the rest of a write,
// so it is done in pieces that stand alone, and the file's next version takes over those that have not changed.
import { createRequire } from 'node:module';
import type * as Zlib from 'node:zlib';
import { hasCode } from '../../../merge/error.js';

interface Piece {
  plain: Buffer;
  compressed: Buffer;
}

/** A piece has at least this many bytes and less than twice as many. */
export const PIECE_BYTES = 256 * 1024;
const ADLER_MODULUS = 65_521;
const ZLIB_HEADER = Buffer.from('7801', 'hex');
// Two empty blocks, which every reader skips. Their padding bits tell them from the one that ends a piece.
const SEPARATOR = Buffer.from('a80000ffff500000ffff', 'hex');
const LAST_BLOCK = Buffer.from('010000ffff', 'hex');

let loaded: typeof Zlib | undefined;

/** `undefined` if the stream is damaged. */
export function inflate(stream: Buffer): Buffer | undefined {
  return unlessDamaged(() => zlib().inflateSync(stream));
}

/** `readEarlier` gives the stream of a similar content. It may be anything, since each piece is checked before it is used. */
export function deflate(header: Buffer, content: Buffer, readEarlier: () => Buffer | undefined): Buffer {
  if (content.length < 2 * PIECE_BYTES) return zlib().deflateSync(Buffer.concat([header, content]), { level: 1 });
  const earlier = readEarlier();
  const pieces = cutUp(content, earlier ? splitStream(earlier) : []);
  const checksum = Buffer.alloc(4);
  checksum.writeUInt32BE([header, ...pieces.map(({ plain }) => plain)].reduce(extendChecksum, 1));
  return Buffer.concat([
    ZLIB_HEADER,
    Buffer.from([0, header.length, 0, ~header.length, 0xff]),
    header,
    SEPARATOR,
    ...pieces.flatMap(({ compressed }) => [compressed, SEPARATOR]),
    LAST_BLOCK,
    checksum,
  ]);
}

/** Keeps the earlier pieces that the content starts and ends with, and compresses what lies between. */
function cutUp(content: Buffer, earlier: readonly Buffer[]): Piece[] {
  const first = keepMatching(earlier, (kept, length) => content.subarray(kept, kept + length));
  const rest = content.subarray(lengthOf(first));
  const last = keepMatching(earlier.slice(first.length).toReversed(), (kept, length) =>
    rest.subarray(Math.max(0, rest.length - kept - length), rest.length - kept),
  );
  // Otherwise each new last line would stay a piece of its own.
  if (rest.length - lengthOf(last) < PIECE_BYTES) (first.length > 0 ? first : last).pop();
  const changed = content.subarray(lengthOf(first), content.length - lengthOf(last));
  return [...first, ...compressEvenly(changed), ...last.toReversed()];
}

function keepMatching(candidates: readonly Buffer[], expected: (kept: number, length: number) => Buffer): Piece[] {
  const pieces: Piece[] = [];
  let kept = 0;
  for (const compressed of candidates) {
    const inflated = inflatePiece(compressed);
    if (!inflated) break;
    const plain = expected(kept, inflated.length);
    if (!plain.equals(inflated)) break;
    pieces.push({ plain, compressed });
    kept += plain.length;
  }
  return pieces;
}

function compressEvenly(bytes: Buffer): Piece[] {
  const count = Math.max(1, Math.floor(bytes.length / PIECE_BYTES));
  const startOf = (index: number): number => Math.floor((index * bytes.length) / count);
  const { constants, deflateRawSync } = zlib();
  return Array.from({ length: count }, (_, index) => {
    const plain = bytes.subarray(startOf(index), startOf(index + 1));
    const options = { level: 1, finishFlush: constants.Z_SYNC_FLUSH, chunkSize: plain.length + 1024 };
    return { plain, compressed: deflateRawSync(plain, options) };
  });
}

function splitStream(stream: Buffer): Buffer[] {
  const pieces: Buffer[] = [];
  for (let end = stream.indexOf(SEPARATOR); end >= 0;) {
    const start = end + SEPARATOR.length;
    end = stream.indexOf(SEPARATOR, start);
    if (end >= 0) pieces.push(stream.subarray(start, end));
  }
  return pieces;
}

/** `undefined` unless it stands alone and another block can follow it. */
function inflatePiece(compressed: Buffer): Buffer | undefined {
  const input = Buffer.concat([compressed, LAST_BLOCK]);
  const options = { info: true, chunkSize: 2 * PIECE_BYTES, maxOutputLength: 2 * PIECE_BYTES };
  // Node's types don't know what `info` returns.
  const result = unlessDamaged(
    () => zlib().inflateRawSync(input, options) as unknown as { buffer: Buffer; engine: Zlib.InflateRaw },
  );
  return result?.engine.bytesWritten === input.length ? result.buffer : undefined;
}

/** The Adler-32 of what has that checksum, followed by `bytes`. Node gives one only at the end of a stream. */
function extendChecksum(checksum: number, bytes: Buffer): number {
  const stream = zlib().deflateSync(bytes, { level: 0, chunkSize: bytes.length + 1024 });
  const own = stream.readUInt32BE(stream.length - 4);
  const carried = (checksum & 0xffff) + ADLER_MODULUS - 1;
  const low = (carried + (own & 0xffff)) % ADLER_MODULUS;
  const high = ((checksum >>> 16) + (own >>> 16) + carried * bytes.length) % ADLER_MODULUS;
  return high * 0x1_0000 + low;
}

function lengthOf(pieces: readonly Piece[]): number {
  return pieces.reduce((sum, { plain }) => sum + plain.length, 0);
}

function unlessDamaged<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (hasCode(error, 'Z_DATA_ERROR', 'Z_BUF_ERROR', 'ERR_BUFFER_TOO_LARGE')) return undefined;
    throw error;
  }
}

function zlib(): typeof Zlib {
  return (loaded ??= createRequire(import.meta.url)('node:zlib') as typeof Zlib);
}
