import { LedgerError, messageOf } from '../error.js';
import type { JsonRecord } from '../types.js';
import { isObject, parseJson, stringifyJson } from './json.js';
import { isNestedTooDeep, limitError, LINE_TOO_LONG, MAX_LINE_BYTES, NESTED_TOO_DEEP } from './limits.js';

const LEADING_ID = /^\s*\{\s*"id"\s*:\s*"([ !#-[\]-~]+)"/;
const ID_SEARCH_BYTES = 64;
const CLOSING_BRACE = 0x7d;
const CONFLICT_MARKER = /^(?:<{7}|={7}|>{7}|\|{7})/;

/** One record with the bytes of its line. The line is parsed only when its value is asked for. */
export class Row {
  #value: JsonRecord | undefined;
  #checked = false;

  private constructor(
    readonly id: string,
    readonly bytes: Buffer,
    /** Where it stood in the file it was read from; 0 for a new row, or one found by a search. */
    readonly line: number,
  ) {}

  static of(value: JsonRecord): Row {
    const text = stringifyJson(value);
    const row = new Row(value.id, Buffer.from(text), 0);
    if (row.bytes.length > MAX_LINE_BYTES) throw limitError(value.id, LINE_TOO_LONG);
    if (isNestedTooDeep(text)) throw limitError(value.id, NESTED_TOO_DEEP);
    row.#checked = true;
    return row;
  }

  /** Gives the reason instead of a row when the line is plainly no record. */
  static read(bytes: Buffer, line = 0): Row | string {
    if (bytes.length > MAX_LINE_BYTES) return LINE_TOO_LONG;
    const id = LEADING_ID.exec(bytes.toString('latin1', 0, ID_SEARCH_BYTES))?.[1];
    if (id !== undefined && bytes[bytes.length - 1] === CLOSING_BRACE) return new Row(id, bytes, line);
    const value = parseRecord(bytes);
    if (typeof value === 'string') return value;
    const row = new Row(value.id, bytes, line);
    row.#checked = true;
    return row;
  }

  /** For a line that was checked before, and that `JSON.parse` reads with no loss. */
  static trusted(bytes: Buffer): Row {
    const value = JSON.parse(bytes.toString()) as JsonRecord;
    const row = new Row(value.id, bytes, 0);
    row.#value = value;
    return row;
  }

  get value(): JsonRecord {
    return (this.#value ??= this.parse());
  }

  /** The value, without keeping it in memory. */
  parse(): JsonRecord {
    const value = this.#value ?? parseRecord(this.bytes);
    if (typeof value !== 'string') return value;
    throw new LedgerError('BAD_LINE', `The line of ${this.id} is unreadable: ${value}.`, 'Run `sl doctor`.');
  }

  /** Why the line is no record, if it is none. `keepsValue` spares a second parsing, at the cost of memory. */
  fault({ keepsValue = false } = {}): string | undefined {
    if (this.#checked || this.#value) return undefined;
    // Whether it is a record does not depend on the last digits of a number.
    const value = parseRecord(this.bytes, keepsValue ? parseJson : JSON.parse);
    if (typeof value === 'string') return value;
    if (value.id !== this.id) return 'the record has two different ids';
    this.#checked = true;
    if (keepsValue) this.#value = value;
    return undefined;
  }

  hasSameLine(other: Row | undefined): boolean {
    return other !== undefined && (other === this || other.bytes.equals(this.bytes));
  }
}

function parseRecord(bytes: Buffer, parse: (text: string) => unknown = parseJson): JsonRecord | string {
  const text = bytes.toString();
  if (CONFLICT_MARKER.test(text)) return 'a git conflict marker';
  if (isNestedTooDeep(text)) return NESTED_TOO_DEEP;
  try {
    const value = parse(text);
    if (!isObject(value)) return 'not a JSON object (each line must hold one record)';
    return typeof value.id === 'string' && value.id !== '' ? (value as JsonRecord) : 'the record has no string "id"';
  } catch (error) {
    return `not valid JSON (${messageOf(error)})`;
  }
}
