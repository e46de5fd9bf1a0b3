import { isUtf8 } from 'node:buffer';

const LF = 0x0a;
const CR = 0x0d;
const BOM = Buffer.from([0xef, 0xbb, 0xbf]);
const NEVER_UTF8 = Buffer.from([0xff]);
const LINES_IN_PIECE = 256;
const PIECE_BYTES = 4 * 2 ** 20;
const LONE_SURROGATE = /\p{Surrogate}/u;

export const NOT_TEXT =
  'the bytes are not valid UTF-8 or UTF-16 (a legacy code page such as Windows-1252?); save it as UTF-8';

/**
 * Text as people save it, as UTF-8 with LF line ends and no byte-order mark.
 * What can't be decoded stays invalid, so that the caller can name its line.
 */
export function normalizeText(input: Buffer): Buffer {
  let bytes = fromUtf16(input) ?? input;
  while (startsWithBom(bytes)) bytes = bytes.subarray(BOM.length);
  if (!bytes.includes(CR)) return bytes;
  // Latin-1 maps bytes one to one, so invalid ones pass through.
  return Buffer.from(bytes.toString('latin1').replace(/\r*\n|\r/g, '\n'), 'latin1');
}

export function startsWithBom(bytes: Buffer): boolean {
  return bytes[0] === BOM[0] && bytes[1] === BOM[1] && bytes[2] === BOM[2];
}

export function splitLines(bytes: Buffer): Buffer[] {
  const lines: Buffer[] = [];
  forEachLine(bytes, (line) => lines.push(line));
  return lines;
}

export function forEachLine(bytes: Buffer, visit: (line: Buffer, number: number) => void): void {
  for (let start = 0, number = 1; start < bytes.length; number++) {
    const found = bytes.indexOf(LF, start);
    const end = found < 0 ? bytes.length : found;
    visit(bytes.subarray(start, end), number);
    start = end + 1;
  }
}

/** The bytes of `joinLines`, piece by piece. Each piece is valid only until the next, since fresh memory is costly. */
export function* joinInPieces(lines: readonly Buffer[]): Generator<Buffer> {
  const scratch = Buffer.allocUnsafeSlow(PIECE_BYTES);
  for (let start = 0; start < lines.length; start += LINES_IN_PIECE)
    yield joinLines(lines.slice(start, start + LINES_IN_PIECE), scratch);
}

/** Into `scratch`, if they fit. */
export function joinLines(lines: readonly Buffer[], scratch?: Buffer): Buffer {
  const size = lines.reduce((sum, line) => sum + line.length + 1, 0);
  const bytes = scratch && size <= scratch.length ? scratch.subarray(0, size) : Buffer.allocUnsafe(size);
  let offset = 0;
  for (const line of lines) {
    bytes.set(line, offset);
    offset += line.length;
    bytes[offset++] = LF;
  }
  return bytes;
}

/** The number of the first line that is not text, if there is one. */
export function firstUndecodableLine(bytes: Buffer): number | undefined {
  return isUtf8(bytes) ? undefined : splitLines(bytes).findIndex((line) => !isUtf8(line)) + 1;
}

function fromUtf16(bytes: Buffer): Buffer | undefined {
  const [first, second] = bytes;
  // Without a mark, the zero half of the first ASCII character gives the byte order.
  const littleEndian = (first === 0xff && second === 0xfe) || (Boolean(first) && second === 0);
  const bigEndian = (first === 0xfe && second === 0xff) || (first === 0 && Boolean(second));
  if (!littleEndian && !bigEndian) return undefined;
  const units = bytes.subarray(0, bytes.length - (bytes.length % 2));
  const text = (bigEndian ? Buffer.from(units).swap16() : units).toString('utf16le');
  const parts = text.split(LONE_SURROGATE).flatMap((part) => [NEVER_UTF8, Buffer.from(part)]);
  return Buffer.concat([...parts.slice(1), ...(bytes.length % 2 === 1 ? [NEVER_UTF8] : [])]);
}
