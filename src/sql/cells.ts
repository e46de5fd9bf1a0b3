import type { SQLiteValue } from 'node-sqlite3-wasm';
import { exactNumber, isExactNumber, stringifyJson } from '../../merge/codec/json.js';
import type { Json } from '../../merge/types.js';
import { jsonOrText } from '../text/records-input.js';

/** SQLite has no booleans, lists or objects: they go in as 0 and 1, and as JSON text. */
export function toCell(value: unknown): SQLiteValue {
  if (value === undefined || value === null) return null;
  if (typeof value === 'string' || typeof value === 'bigint') return value;
  if (typeof value === 'boolean') return Number(value);
  // The driver binds a large plain number as a float.
  if (typeof value === 'number') return Number.isSafeInteger(value) ? BigInt(value) : value;
  if (!isExactNumber(value)) return stringifyJson(value);
  return /^-?\d+$/.test(value.value) && BigInt.asIntN(64, BigInt(value.value)) === BigInt(value.value)
    ? BigInt(value.value)
    : value.value;
}

/** `example` is a value that the field has held, which says whether a cell stands for a boolean or for JSON. */
export function fromCell(cell: SQLiteValue, example?: Json): Json {
  if (typeof cell === 'bigint') return Number.isSafeInteger(Number(cell)) ? Number(cell) : exactNumber(String(cell));
  if (cell instanceof Uint8Array) return Buffer.from(cell).toString('hex');
  if (typeof example === 'boolean' && (cell === 0 || cell === 1)) return cell === 1;
  return typeof cell === 'string' && typeof example === 'object' && example !== null ? jsonOrText(cell) : cell;
}
