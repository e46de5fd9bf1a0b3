import type { LedgerError } from '../../../merge/error.js';
import { invalid } from '../../text/errors.js';

/** A file's text, and the way back to bytes in the file's own encoding. */
interface TextFile {
  text: string;
  encode: (text: string) => Buffer;
}

const ENCODINGS = [
  { mark: [0xff, 0xfe], name: 'utf16le', isSwapped: false },
  { mark: [0xfe, 0xff], name: 'utf16le', isSwapped: true },
  { mark: [0xef, 0xbb, 0xbf], name: 'latin1', isSwapped: false },
] as const;
const UNMARKED = { mark: [], name: 'latin1', isSwapped: false } as const;

/** All that we add is ASCII, so UTF-8 and code pages alike are read byte for byte, and come back unchanged. */
export function decodeFile(file: string, bytes: Buffer): TextFile {
  const { mark, name, isSwapped } =
    ENCODINGS.find((encoding) => encoding.mark.every((byte, at) => bytes[at] === byte)) ?? UNMARKED;
  const body = Buffer.from(bytes.subarray(mark.length));
  if (name === 'utf16le' && body.length % 2 === 1) throw unreadable(file, 'it ends in the middle of a character');
  const ordered = (buffer: Buffer): Buffer => (isSwapped ? buffer.swap16() : buffer);
  const text = ordered(body).toString(name);
  if (text.includes('\0')) throw unreadable(file, 'it is not text, or is UTF-16 with no byte-order mark');
  return { text, encode: (edited) => Buffer.concat([Buffer.from(mark), ordered(Buffer.from(edited, name))]) };
}

export function lineEndOf(text: string): string {
  return /\r\n|\n|\r/.exec(text)?.[0] ?? '\n';
}

export function unreadable(place: string, cause: string): LedgerError {
  return invalid(`${place}: ${cause}.`, 'Mend that file and run the command again. Nothing was written.');
}
