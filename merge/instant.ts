import { UPDATED_AT } from './format-fields.js';
import type { Json, JsonObject } from './types.js';

const RFC_3339 = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d:\d\d)(?:\.(\d+))?(Z|[+-]\d\d:?\d\d)$/i;
const USUAL_SPELLING = /^\d{4}-\d\d-\d\dT(?:[01]\d|2[0-3]):\d\d:\d\d(?:\.\d{1,9})?(?:Z|[+-]\d\d:\d\d)$/;
const NANOSECONDS_PER_MILLISECOND = 1_000_000n;
const LAST_READABLE_TIME = Date.parse('9999-12-31T23:59:59.999Z');

/** Unix nanoseconds, or `undefined` for a value that is not a time with a zone. */
export function parseInstant(value: Json | undefined): bigint | undefined {
  const parts = typeof value === 'string' ? RFC_3339.exec(value) : null;
  if (!parts) return undefined;
  const [, day, time, fraction = '', zone = ''] = parts;
  const milliseconds = Date.parse(`${day}T${time}${withColon(zone)}`);
  if (Number.isNaN(milliseconds)) return undefined;
  return BigInt(milliseconds) * NANOSECONDS_PER_MILLISECOND + BigInt(fraction.slice(0, 9).padEnd(9, '0'));
}

/** The same time as `parseInstant` gives, cut to Unix milliseconds. */
export function millisecondsOf(value: Json | undefined): number | undefined {
  const milliseconds = typeof value === 'string' && USUAL_SPELLING.test(value) ? Date.parse(value) : NaN;
  if (!Number.isNaN(milliseconds)) return milliseconds;
  const instant = parseInstant(value);
  if (instant === undefined) return undefined;
  const rest = ((instant % NANOSECONDS_PER_MILLISECOND) + NANOSECONDS_PER_MILLISECOND) % NANOSECONDS_PER_MILLISECOND;
  return Number((instant - rest) / NANOSECONDS_PER_MILLISECOND);
}

/** A time in the one spelling that Go reads. Any other value stays as it is. */
export function respellInstant(value: Json | undefined): Json | undefined {
  const parts = typeof value === 'string' ? RFC_3339.exec(value) : null;
  if (!parts) return value;
  const [, day, time, fraction, zone = ''] = parts;
  const exactTime = fraction === undefined ? time : `${time}.${fraction}`;
  return `${day}T${exactTime}${withColon(zone)}`;
}

/** A missing or unreadable time sorts before every real one. */
export function compareInstants(first: Json | undefined, second: Json | undefined): number {
  const [a, b] = [parseInstant(first), parseInstant(second)];
  if (a === b) return 0;
  return a === undefined || (b !== undefined && a < b) ? -1 : 1;
}

/** Positive when the first record was changed later. */
export function compareAge(first: JsonObject, second: JsonObject): number {
  return compareInstants(first[UPDATED_AT], second[UPDATED_AT]);
}

/**
 * `now`, or the millisecond after `previous` when the clock is behind it. Two clones that are both behind would then
 * give different edits one time, and one could be taken for the other. So the clock supplies six more digits.
 */
export function instantAfter(previous: Json | undefined, now: Date): string {
  const last = parseInstant(previous);
  const earliest = last === undefined ? -Infinity : Number(last / NANOSECONDS_PER_MILLISECOND) + 1;
  // A year of five digits could not be read again.
  if (earliest > LAST_READABLE_TIME && typeof previous === 'string') return previous;
  if (now.getTime() >= earliest) return now.toISOString();
  const digits = String(Math.abs(now.getTime()) % 1_000_000).padStart(6, '0');
  return new Date(earliest).toISOString().replace('Z', `${digits}Z`);
}

function withColon(zone: string): string {
  return zone.length === 5 ? `${zone.slice(0, 3)}:${zone.slice(3)}` : zone.toUpperCase();
}
