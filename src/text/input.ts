// src/text reads what people type or pipe in, and makes text safe to show. It knows nothing of the ledger.
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { firstUndecodableLine, normalizeText, NOT_TEXT } from '../../merge/codec/decode.js';
import { hasCode, LedgerError } from '../../merge/error.js';
import { BoundedInput, FILE_LIMIT, type Limit } from './bounded-input.js';
import { invalidField, notFound } from './errors.js';

/** Bytes from a user, with the name to blame in an error. */
export interface Input {
  name: string;
  bytes: Buffer;
}

const PIECE_BYTES = 2 ** 16;

/** It may also be a pipe or a device, whose size is known only by reading it. */
export function readInputFile(path: string, limit: Limit = FILE_LIMIT): Input {
  try {
    return { name: path, bytes: readBounded(path, new BoundedInput(path, limit)) };
  } catch (error) {
    if (!hasCode(error, 'ENOENT', 'ENOTDIR', 'EISDIR')) throw error;
    throw notFound(
      hasCode(error, 'EISDIR') ? `${path} is a folder, not a file.` : `There is no file ${path}.`,
      'Check the path.',
    );
  }
}

function readBounded(path: string, input: BoundedInput): Buffer {
  const descriptor = openSync(path, 'r');
  try {
    input.expect(fstatSync(descriptor).size);
    const piece = Buffer.allocUnsafe(PIECE_BYTES);
    for (let size; (size = readSync(descriptor, piece)) > 0;) input.add(piece.subarray(0, size));
    return input.bytes;
  } finally {
    closeSync(descriptor);
  }
}

export function decodeInput({ name, bytes }: Input): string {
  const text = normalizeText(bytes);
  const line = firstUndecodableLine(text);
  if (line !== undefined) throw new LedgerError('BAD_LINE', `${name}:${line}: ${NOT_TEXT}.`, 'Nothing was written.');
  return text.toString();
}

/** A choice in any letter case, with `-`, `_` and spaces alike. */
export function parseChoice<T extends string>(field: string, value: string, choices: readonly T[]): T {
  const fold = (text: string): string => text.trim().toLowerCase().replace(/[-\s]/g, '_');
  const choice = choices.find((candidate) => fold(candidate) === fold(value));
  if (choice === undefined)
    throw invalidField(field.replace(/^--/, ''), `${field} must be one of: ${choices.join(', ')}; got "${value}".`);
  return choice;
}

/** Items that may each be a list with commas. */
export function splitList(items: readonly string[] = []): string[] {
  const parts = items.flatMap((item) => item.split(',')).map((part) => part.trim());
  return [...new Set(parts.filter(Boolean))];
}
