import { normalizeText } from '../../../merge/codec/decode.js';
import { linesHolding } from '../../../merge/codec/line-search.js';
import { Row } from '../../../merge/codec/row.js';
import type { Issue } from '../../model/issue-types.js';

/** The issues on the lines that hold that text, without parsing the others. The last line must have its line end. */
export function issuesHolding(bytes: Buffer, text: string): Issue[] {
  return [...linesHolding(bytes, text)].flatMap((line) => {
    const row = Row.read(Buffer.from(line.bytes));
    return typeof row === 'string' || row.fault({ keepsValue: true }) ? [] : (row.value as Issue);
  });
}

export function withLineEnd(file: Buffer): Buffer {
  const bytes = normalizeText(file);
  return bytes.at(-1) === 0x0a ? bytes : Buffer.concat([bytes, Buffer.from('\n')]);
}
