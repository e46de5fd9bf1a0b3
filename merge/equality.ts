import { fieldOf, isExactNumber, isObject, keysOf } from './codec/json.js';
import type { Row } from './codec/row.js';
import { UPDATED_AT } from './format-fields.js';
import { parseInstant } from './instant.js';
import type { Json, JsonObject } from './types.js';

export function isEmpty(value: Json | undefined): boolean {
  return value === undefined || value === null || value === '' || (Array.isArray(value) && value.length === 0);
}

/** One spelling for all values that count as equal: the empty ones, any key order, any zone of an instant. */
export function canonical(value: Json | undefined): string {
  if (isEmpty(value)) return '';
  if (Array.isArray(value)) return `[${value.map(canonical).join(',')}]`;
  if (isExactNumber(value)) return value.value;
  if (isObject(value)) {
    const keys = Object.keys(value).filter((key) => !isEmpty(value[key]));
    return `{${keys
      .toSorted()
      .map((key) => `${JSON.stringify(key)}:${canonical(value[key])}`)
      .join(',')}}`;
  }
  const instant = parseInstant(value);
  return instant === undefined ? JSON.stringify(value) : `@${instant}`;
}

export function sameValue(first: Json | undefined, second: Json | undefined): boolean {
  return first === second || canonical(first) === canonical(second);
}

export function sameRow(first: Row | undefined, second: Row | undefined): boolean {
  if (!first || !second) return first === second;
  if (first.hasSameLine(second)) return true;
  // Most versions differ in their time, which spares comparing the rest.
  const isSameIn = (key: string): boolean => sameValue(fieldOf(first.value, key), fieldOf(second.value, key));
  return isSameIn(UPDATED_AT) && keysOf(first.value, second.value).every(isSameIn);
}

export function differingFields(first: JsonObject | undefined, second: JsonObject | undefined): string[] {
  return keysOf(first, second).filter((key) => !sameValue(fieldOf(first, key), fieldOf(second, key)));
}

/** A new time of the last change is no edit by itself. */
export function editedFields(first: JsonObject | undefined, second: JsonObject | undefined): string[] {
  return differingFields(first, second).filter((key) => key !== UPDATED_AT);
}

/** By code unit, so that every machine and locale gives the same order. */
export function compareText(first: string, second: string): number {
  if (first === second) return 0;
  return first < second ? -1 : 1;
}
