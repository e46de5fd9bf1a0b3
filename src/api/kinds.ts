// The kinds of value that inputs are made of. Handing operations all of zod would put all of it in the bundle.
import * as z from 'zod/mini';
import { isObject } from '../../merge/codec/json.js';
import type { Json, JsonObject } from '../../merge/types.js';

const text = z.string('text');
const texts = list(text);
const flag = prepared(asBoolean, z.boolean('true or false'));
const count = prepared(asNumber, z.number('a number'));
const textOrNumber = z.union([text, z.number()], 'text or a number');
// Records pass as they are: a copy would lose a key named `__proto__`.
const json = z.unknown() as z.ZodMiniType<Json>;
const record = z.unknown().check(z.refine(isObject, 'an object')) as z.ZodMiniType<JsonObject>;

export const KINDS = {
  text,
  texts,
  textOrNumber,
  json,
  record,
  list,
  object,
  optional,
  optionalText: optional(text),
  optionalTexts: optional(texts),
  optionalFlag: optional(flag),
  optionalCount: optional(count),
  /** `null` clears the field, as an empty value does. */
  clearableText: z.optional(prepared((value) => value ?? '', text)),
  clearableTexts: z.optional(prepared((value) => value ?? [], texts)),
  clearableTextOrNumber: z.optional(prepared((value) => value ?? '', textOrNumber)),
  /** Numbers and booleans count as the text that spells them. */
  textsByName: z.record(z.string(), prepared(asText, text), 'an object of texts'),
  /** A number, a boolean or a map, as the text that spells it. */
  anyAsText: prepared((value) => (isObject(value) ? JSON.stringify(value) : asText(value)), text),
  choice: <const T extends string>(choices: readonly T[]): z.ZodMiniType<T> =>
    z.enum(choices, `one of: ${choices.join(', ')}`),
  either: <A, B>(first: z.ZodMiniType<A>, second: z.ZodMiniType<B>, expected: string): z.ZodMiniType<A | B> =>
    z.union([first, second], expected),
};

export type Kinds = typeof KINDS;

/** The message for an unknown key lists the known ones, from which `checkInput` suggests one. */
function object<F extends z.core.$ZodShape>(fields: F): z.ZodMiniObject<F> {
  return z.strictObject(fields, {
    error: ({ code }) => (code === 'unrecognized_keys' ? Object.keys(fields).join(', ') : 'an object'),
  });
}

function list<T>(item: z.ZodMiniType<T>): z.ZodMiniType<T[]> {
  return z.array(item, 'a list');
}

/** JSON has no `undefined`, so `null` also means that it is left out. */
function optional<T>(kind: z.ZodMiniType<T>): z.ZodMiniOptional<z.ZodMiniType<T | undefined>> {
  return z.optional(prepared((value) => value ?? undefined, z.optional(kind)));
}

function prepared<T>(prepare: (value: unknown) => unknown, kind: z.ZodMiniType<T>): z.ZodMiniType<T> {
  return z.pipe(z.transform(prepare), kind);
}

/** Scripts pass `1` or an environment variable as a flag. Text that is no plain yes, such as "0" or "no", is refused. */
function asBoolean(value: unknown): unknown {
  const isPlain = typeof value === 'string' ? /^(?:1|true|y|yes|on|)$/i.test(value) : typeof value === 'number';
  return isPlain ? Boolean(value) : value;
}

function asNumber(value: unknown): unknown {
  if (value === Infinity) return Number.MAX_SAFE_INTEGER;
  return typeof value === 'string' && /^\d+$/.test(value) ? Number(value) : value;
}

function asText(value: unknown): unknown {
  return typeof value === 'number' || typeof value === 'boolean' ? String(value) : value;
}
