// A line of JSON as its strings and numbers, and what lies between them. A purge changes only the former.
import { parseInstant } from '../../../merge/instant.js';

export interface Token {
  /** As it is spelled, with a string's quotes. */
  raw: string;
  isTitle: boolean;
  /** A purge must leave it alone, or the record would be lost or unreadable. It says what the token is. */
  fixedAs: string | undefined;
}

export interface JsonLine {
  tokens: Token[];
  /** Before the first token, and after each. */
  between: string[];
}

const TOKEN = /("[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*)/;
const KEYWORD = /^"[a-z][A-Za-z_]*"$/;

/** `undefined` for a line that is no JSON object or list. */
export function splitJsonLine(line: string): JsonLine | undefined {
  if (!isJson(line.trim())) return undefined;
  const parts = line.split(TOKEN);
  const between = parts.filter((_, index) => index % 2 === 0);
  const raws = parts.filter((_, index) => index % 2 === 1);
  const tokens = raws.map((raw, index) => {
    if (between[index + 1]?.trimStart().startsWith(':'))
      return { raw, isTitle: false, fixedAs: KEYWORD.test(raw) ? "a field's name" : undefined };
    const key = between[index]?.trim() === ':' ? raws[index - 1] : undefined;
    return { raw, isTitle: key === '"title"', fixedAs: key && fixedValue(key, raw) };
  });
  return { tokens, between };
}

export function joinJsonLine(between: readonly string[], raws: readonly string[]): string {
  return between.map((part, index) => part + (raws[index] ?? '')).join('');
}

/** Of two values under one key, a reader sees only one. */
export function countValues(line: string): number {
  const count = (value: unknown): number =>
    typeof value === 'object' && value !== null
      ? Object.values(value).reduce<number>((sum, item) => sum + count(item), 1)
      : 1;
  return count(JSON.parse(line.trim()));
}

function fixedValue(key: string, raw: string): string | undefined {
  if (key === '"id"' || (key === '"commit"' && /^"[\da-f]{40,}"$/.test(raw))) return 'an id';
  if (key.endsWith('_at"') && parseInstant(raw.slice(1, -1)) !== undefined) return 'a time';
  return ['"status"', '"issue_type"'].includes(key) && KEYWORD.test(raw) ? 'a status or a type' : undefined;
}

function isJson(text: string): boolean {
  if (!/^[{[]/.test(text)) return false;
  try {
    JSON.parse(text);
    return true;
  } catch (error) {
    if (error instanceof SyntaxError) return false;
    throw error;
  }
}
