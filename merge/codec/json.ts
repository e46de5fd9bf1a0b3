import { isSafeNumber, LosslessNumber, parse } from 'lossless-json';
import type { ExactNumber, Json, JsonObject } from '../types.js';

// The first two are much quicker to look for, and few texts have either.
const MANY_DIGITS = /[\d.]{16}/;
const LARGE_EXPONENT = /[\d.][eE][+-]?\d\d\d/;
const MAY_LOSE_DIGITS = /(?:^|[:,[])\s*-?(?:[\d.]{16}|[\d.]+[eE][+-]?\d{3})/;

/** The library's own class throws when 1e999 is used as a number, and turns a long integer into a BigInt. */
class ManyDigits extends LosslessNumber {
  override valueOf(): number {
    return Number(this.value);
  }
}

// Until there is one, no value needs searching for them.
let hasExactNumbers = false;

export function exactNumber(digits: string): ExactNumber {
  hasExactNumbers = true;
  return new ManyDigits(digits);
}

/** Like `JSON.parse`, but no number loses a digit. The slower exact parser runs only where one might. */
export function parseJson(text: string): Json {
  const value = JSON.parse(text) as Json;
  if (!mayLoseDigits(text)) return value;
  const exact = parse(text, null, {
    parseNumber: (digits) => (isSafeNumber(digits) ? Number(digits) : exactNumber(digits)),
    onDuplicateKey: ({ newValue }) => newValue,
  });
  return withExactNumbers(value, exact);
}

export function mayLoseDigits(json: string): boolean {
  return (MANY_DIGITS.test(json) || LARGE_EXPONENT.test(json)) && MAY_LOSE_DIGITS.test(json);
}

export function stringifyJson(value: unknown, indent?: number): string {
  return stringifyPart(value, indent ?? 0) ?? 'null';
}

export function isExactNumber(value: unknown): value is ExactNumber {
  return value instanceof LosslessNumber;
}

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !isExactNumber(value);
}

/** Users' keys may be `constructor` or `__proto__`, so inherited members never count. */
export function fieldOf(object: JsonObject | undefined, key: string): Json | undefined {
  return object && Object.hasOwn(object, key) ? object[key] : undefined;
}

export function keysOf(...objects: (JsonObject | undefined)[]): string[] {
  return [...new Set(objects.flatMap((object) => Object.keys(object ?? {})))];
}

/** A copy with those fields set in place. `undefined` removes a field. */
export function withFields<T extends JsonObject>(object: T, fields: JsonObject): T {
  return Object.fromEntries(Object.entries({ ...object, ...fields }).filter(([, value]) => value !== undefined)) as T;
}

export function stringsOf(value: Json | undefined): string[] {
  return (Array.isArray(value) ? value : [value]).filter(
    (item): item is string => typeof item === 'string' && item !== '',
  );
}

/** Any value as text: a string as it is, nothing as '', the rest as JSON. */
export function textOf(value: unknown): string {
  if (value === undefined || value === null) return '';
  return typeof value === 'string' ? value : stringifyJson(value);
}

/** A number as it is, or the number that a text spells. Anything else is NaN, where `Number` might throw. */
export function numberOf(value: Json | undefined): number {
  return typeof value === 'object' && !isExactNumber(value) ? NaN : Number(value);
}

// The library's writer takes any object with an `isLosslessNumber` key for a number, and then writes broken JSON.
function stringifyPart(value: unknown, indent: number): string | undefined {
  if (isExactNumber(value)) return value.value;
  if (!hasExactNumbers || !holdsExactNumber(value)) return JSON.stringify(value, null, indent);
  const isList = Array.isArray(value);
  const parts = Object.entries(value as object).flatMap(([key, item]) => {
    const text = stringifyPart(item, indent);
    if (isList) return text ?? 'null';
    return text === undefined ? [] : `${JSON.stringify(key)}:${indent > 0 ? ' ' : ''}${text}`;
  });
  const inner =
    indent > 0 ? `${`\n${parts.join(',\n')}`.replaceAll('\n', `\n${' '.repeat(indent)}`)}\n` : parts.join(',');
  return isList ? `[${inner}]` : `{${inner}}`;
}

// The exact parser turns a `__proto__` key into a prototype, so only its numbers are taken over.
function withExactNumbers(value: Json, exact: unknown): Json {
  if (typeof value === 'number') return isExactNumber(exact) ? exact : value;
  const part = (key: string | number): unknown => (exact as Record<string | number, unknown> | undefined)?.[key];
  if (Array.isArray(value)) return value.map((item, index) => withExactNumbers(item, part(index)));
  if (!isObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, withExactNumbers(item ?? null, part(key))]),
  );
}

function holdsExactNumber(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return isExactNumber(value) || Object.values(value).some(holdsExactNumber);
}

/** The same value with each text in it changed. Keys stay. */
export function mapTexts(value: Json, change: (text: string) => string): Json {
  if (typeof value === 'string') return change(value);
  if (Array.isArray(value)) return value.map((item) => mapTexts(item, change));
  if (!isObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, item && mapTexts(item, change)]));
}
