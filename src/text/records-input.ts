import { isObject, parseJson } from '../../merge/codec/json.js';
import { isLimit, isNestedTooDeep, LINE_TOO_LONG, MAX_LINE_BYTES, NESTED_TOO_DEEP } from '../../merge/codec/limits.js';
import { LedgerError, messageOf } from '../../merge/error.js';
import type { Json, JsonObject } from '../../merge/types.js';
import { decodeInput, type Input } from './input.js';

export interface InputRecord {
  /** For an error: the file and line, or the position in an array. */
  place: string;
  value: JsonObject;
  /** The line that it came on, if it had one to itself. */
  line?: string;
}

/** Records as operations take them. `origins` says where each came from, if that was a file. */
export interface Records {
  records: Json[];
  origins?: Omit<InputRecord, 'value'>[];
}

/** Reads JSONL, a JSON array, or one JSON object over several lines. Any fault refuses the whole input. */
export function parseRecords(input: Input): InputRecord[] {
  const text = decodeInput(input);
  const isArray = /^\s*\[/.test(text);
  if (isArray || (/^\s*\{[ \t]*\n/.test(text) && !/\n\{/.test(text.trim()))) {
    const value = parseAt(input.name, text);
    return Array.isArray(value)
      ? numbered(input.name, value)
      : [{ place: input.name, value: requireObject(input.name, value) }];
  }
  return text.split('\n').flatMap((raw, index) => {
    const [line, place] = [raw.trim(), `${input.name}:${index + 1}`];
    if (line === '' || line === '\u001A') return [];
    if (Buffer.byteLength(line) > MAX_LINE_BYTES) throw badLine(place, LINE_TOO_LONG);
    return { place, line, value: requireObject(place, parseAt(place, line)) };
  });
}

export function toRecords(parsed: readonly InputRecord[]): Records {
  return { records: parsed.map(({ value }) => value), origins: parsed.map(({ place, line }) => ({ place, line })) };
}

/** An error names a record by its origin, or else by `name` and its position. */
export function fromRecords(name: string, { records, origins }: Records): InputRecord[] {
  return numbered(name, records).map((record, index) => ({ ...record, ...origins?.[index] }));
}

export function numbered(name: string, values: readonly Json[]): InputRecord[] {
  return values.map((value, index) => {
    const place = `${name}, record ${index + 1}`;
    return { place, value: requireObject(place, value) };
  });
}

/** Runs a step, and says in its error which record it was about. */
export function atPlace<T>(place: string | undefined, step: () => T): T {
  try {
    return step();
  } catch (error) {
    if (!(error instanceof LedgerError) || !place) throw error;
    throw new LedgerError(error.code, `${place}: ${error.message}`, error.hint, error.details);
  }
}

/** 0, true and [] are those values. What is not JSON, such as new or 007, is text. */
export function jsonOrText(text: string): Json {
  try {
    return parseJson(text);
  } catch {
    return text;
  }
}

/** V8 gives the offset of a syntax error, which a person needs as a line. */
export function lineOfSyntaxError(text: string, error: unknown): string {
  const position = /position (\d+)/.exec(messageOf(error))?.[1];
  return position === undefined || !text.includes('\n') ? '' : `:${text.slice(0, Number(position)).split('\n').length}`;
}

function parseAt(place: string, text: string): Json {
  if (isNestedTooDeep(text.startsWith('[') ? text.slice(1) : text)) throw badLine(place, NESTED_TOO_DEEP);
  try {
    return parseJson(text);
  } catch (error) {
    throw badLine(place + lineOfSyntaxError(text, error), `not valid JSON (${messageOf(error)})`);
  }
}

function requireObject(place: string, value: Json): JsonObject {
  if (!isObject(value)) throw badLine(place, 'not a JSON object');
  return value;
}

function badLine(place: string, reason: string): LedgerError {
  return new LedgerError(
    isLimit(reason) ? 'LIMIT_EXCEEDED' : 'BAD_LINE',
    `${place}: ${reason}.`,
    'Mend that and run the command again. Nothing was written.',
  );
}
