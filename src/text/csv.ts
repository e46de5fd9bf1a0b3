import { stringify } from 'csv-stringify/sync';
import { isExactNumber, textOf } from '../../merge/codec/json.js';

/** A spreadsheet runs a cell that starts like a formula, also after white space, so such text gets a leading quote. */
export function toCsv(columns: readonly string[], rows: readonly (readonly unknown[])[]): string {
  const cell = (value: unknown): string => {
    const text = textOf(value);
    return typeof value !== 'number' && !isExactNumber(value) && /^(?:[\t\r]|\s*[=+\-@＝＋－＠])/.test(text)
      ? `'${text}`
      : text;
  };
  return stringify(
    [columns, ...rows].map((row) => row.map(cell)),
    { quoted_match: /[;\t\r]/ },
  );
}
