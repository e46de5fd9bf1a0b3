import { firstUndecodableLine, normalizeText, startsWithBom } from '../../merge/codec/decode.js';
import { hasCode, LedgerError } from '../../merge/error.js';
import { invalid } from './errors.js';
import type { Input } from './input.js';

/** The text of a file, with LF line ends. UTF-8 and UTF-16 show themselves; a legacy code page must be named. */
export function decodeAs({ name, bytes }: Input, encoding: string | undefined): string {
  const isMarked = startsWithBom(bytes) || ['fffe', 'feff'].includes(bytes.toString('hex', 0, 2));
  if (bytes.toString('latin1', 0, 4) === 'PK\u0003\u0004')
    throw new LedgerError('BAD_LINE', `${name} is a workbook or an archive, not text.`, 'Save the sheet as CSV.');
  const text = normalizeText(encoding === undefined || isMarked ? bytes : toUtf8(name, bytes, encoding));
  const line = firstUndecodableLine(text);
  if (line === undefined) return text.toString();
  throw new LedgerError(
    'BAD_LINE',
    `${name}:${line}: the bytes are not valid UTF-8 or UTF-16.`,
    'Name its code page, as in --encoding windows-1252, or save it as UTF-8. Nothing was written.',
  );
}

function toUtf8(name: string, bytes: Buffer, encoding: string): Buffer {
  try {
    const decoder = new TextDecoder(encoding, { fatal: true });
    // Unless it streams, Node 20.18 reads Windows-1252 as Latin-1, which has no € or curly quotes.
    return Buffer.from(decoder.decode(bytes, { stream: true }) + decoder.decode());
  } catch (error) {
    const hint = 'Try a name such as windows-1252, windows-1251, macintosh, shift_jis or gbk.';
    if (hasCode(error, 'ERR_ENCODING_NOT_SUPPORTED')) throw invalid(`There is no encoding "${encoding}".`, hint);
    if (hasCode(error, 'ERR_ENCODING_INVALID_ENCODED_DATA')) throw invalid(`${name} is not in ${encoding}.`, hint);
    throw error;
  }
}
