import { stringify } from 'csv-stringify/sync';
import { isExactNumber, textOf } from '../../merge/codec/json.js';
import { guardFormula } from './formula-guard.js';

export function toCsv(columns: readonly string[], rows: readonly (readonly unknown[])[]): string {
  const cell = (value: unknown): string =>
    typeof value === 'number' || isExactNumber(value) ? textOf(value) : guardFormula(textOf(value));
  return stringify(
    [columns, ...rows].map((row) => row.map(cell)),
    { quoted_match: /[;\t\r]/ },
  );
}
