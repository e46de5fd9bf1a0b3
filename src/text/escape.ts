import { textOf } from '../../merge/codec/json.js';

/** With these, a person sees a text in another order than a program or an agent reads it. */
export const REORDERING_MARKS = /[\u202A-\u202E\u2066-\u2069]/g;

const UNSAFE = new RegExp(String.raw`[\p{Cc}\u2028\u2029]|${REORDERING_MARKS.source}`, 'gu');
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

/** A text on one line, cut after that many letters. */
export function firstWords(text: string, most: number): string {
  const letters = Array.from(
    text
      .slice(0, 8 * most)
      .replace(/\s+/g, ' ')
      .trim(),
  );
  return letters.length > most || text.length > 8 * most
    ? `${letters.slice(0, most).join('').trimEnd()}…`
    : letters.join('');
}
