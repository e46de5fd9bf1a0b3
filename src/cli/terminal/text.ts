import { styleText } from 'node:util';
import { textOf } from '../../../merge/codec/json.js';
import { isTerminal } from '../../../sync/disk/terminal.js';
import { escapeLine } from '../../text/escape.js';

export { escapeBlock, escapeCharacter, escapeLine } from '../../text/escape.js';

export type Paint = (text: string) => string;

const STYLES = ['bold', 'dim', 'red', 'green', 'yellow', 'cyan'] as const;

/** Colour follows the terminal, `NO_COLOR` and `FORCE_COLOR`. */
export function palette(descriptor: 1 | 2): Record<(typeof STYLES)[number], Paint> {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const isOn = !NO_COLOR && (FORCE_COLOR ? FORCE_COLOR !== '0' : isTerminal(descriptor) && TERM !== 'dumb');
  const paints = STYLES.map((name) => [
    name,
    (text: string) => (isOn ? styleText(name, text, { validateStream: false }) : text),
  ]);
  return Object.fromEntries(paints) as ReturnType<typeof palette>;
}

export const style = palette(1);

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

/** Describes the first items, and counts the rest on one more line. */
export function atMost<Item>(
  most: number,
  items: readonly Item[],
  describe: (item: Item) => string,
  describeRest = (rest: string): string => rest,
): string[] {
  const shown = items.slice(0, most).map(describe);
  return items.length > most ? [...shown, describeRest(`and ${items.length - most} more`)] : shown;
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
  const local = new Date(date.getTime() - date.getTimezoneOffset() * 60_000);
  // Also false for what is no date, or leaves the range of dates when it is moved to this zone.
  const hasFourDigitYear = local.getUTCFullYear() >= 0 && local.getUTCFullYear() <= 9999;
  return hasFourDigitYear ? local.toISOString().slice(0, 16).replace('T', ' ') : escapeLine(value);
}
