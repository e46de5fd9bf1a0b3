import { textOf } from '../../merge/codec/json.js';

// Control characters, and the marks that reorder text on screen.
const UNSAFE = /[\p{Cc}\u2028\u2029\u202A-\u202E\u2066-\u2069]/gu;
const NAMES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** Any value as one line that a terminal shows and does not obey. */
export function escapeLine(value: unknown): string {
  return textOf(value).replace(UNSAFE, escapeCharacter);
}

/** The same, but line breaks and tabs stay. */
export function escapeBlock(value: unknown): string {
  return textOf(value)
    .replaceAll('\r\n', '\n')
    .replace(UNSAFE, (character) =>
      character === '\n' || character === '\t' ? character : escapeCharacter(character),
    );
}

export function escapeCharacter(character: string): string {
  return NAMES[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}
