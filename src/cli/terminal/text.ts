import { textOf } from '../../../merge/codec/json.js';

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

export function indent(text: string, prefix = '  '): string {
  return text.replace(/^(?=.)/gm, prefix);
}

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : plural}`;
}

/** Joins the parts that are there. */
export function lines(...parts: (string | false | undefined | readonly string[])[]): string {
  return parts
    .flat()
    .filter((part) => part !== false && part !== undefined)
    .join('\n');
}

/** A value on one line, cut short, with text in quotes so that its ends show. */
export function preview(value: unknown, most = 100): string {
  if (value === null || value === undefined) return '(none)';
  const letters = Array.from(escapeLine(textOf(value).slice(0, 2 * most + 2)));
  const text = letters.length > most ? `${letters.slice(0, most).join('')}…` : letters.join('');
  return typeof value === 'string' ? `"${text}"` : text;
}

export function shortTime(value: unknown): string {
  const date = new Date(textOf(value));
  if (Number.isNaN(date.getTime())) return escapeLine(value);
  return new Date(date.getTime() - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 16).replace('T', ' ');
}
