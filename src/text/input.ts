// src/text reads what people type or pipe in, and makes text safe to show. It knows nothing of the ledger.
import { readFileSync, statSync } from 'node:fs';
import { firstUndecodableLine, normalizeText, NOT_TEXT } from '../../merge/codec/decode.js';
import { FILE_TOO_LARGE, limitError, MAX_FILE_BYTES } from '../../merge/codec/limits.js';
import { hasCode, LedgerError } from '../../merge/error.js';
import { invalidField } from './invalid-field.js';

/** Bytes from a user, with the name to blame in an error. */
export interface Input {
  name: string;
  bytes: Buffer;
}

export function readInputFile(path: string): Input {
  try {
    if (statSync(path).size > MAX_FILE_BYTES) throw limitError(path, FILE_TOO_LARGE);
    return { name: path, bytes: readFileSync(path) };
  } catch (error) {
    if (!hasCode(error, 'ENOENT', 'ENOTDIR', 'EISDIR')) throw error;
    throw new LedgerError(
      'NOT_FOUND',
      hasCode(error, 'EISDIR') ? `${path} is a folder, not a file.` : `There is no file ${path}.`,
      'Check the path.',
    );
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
  return [
    ...new Set(
      items
        .flatMap((item) => item.split(','))
        .map((item) => item.trim())
        .filter(Boolean),
    ),
  ];
}

export function invalid(
  message: string,
  hint = 'Correct it and run the command again. Nothing was written.',
): LedgerError {
  return new LedgerError('INVALID_INPUT', message, hint);
}
