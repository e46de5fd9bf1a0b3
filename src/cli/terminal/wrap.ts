import { stripVTControlCharacters } from 'node:util';
import { isTerminal } from '../../../sync/disk/terminal.js';

const USUAL_WIDTH = 80;
// East Asian letters take two columns. So do emoji, whose length is 2 already.
const WIDE_LETTERS = /[\u1100-\u115F\u2E80-\uA4CF\uAC00-\uD7A3\uF900-\uFAFF\uFE30-\uFE6F\uFF00-\uFF60]/g;
// A word, with the spaces before it. A command in backticks counts as one word.
const WORDS = /( *)((?:`[^`]*`|[^ ])+)/g;
const COMMAND_LINE = /^ +(?:\$ )?(?:sl|specledger-sync|git) /;
// An indent, and a bullet or a sign, which may be in colour.
const MARGIN = /^ *(?:(?:\p{Cc}\[\d+m)?(?:[-*>+~]|\d{1,3}\.)(?:\p{Cc}\[\d+m)? +)?/u;

/** The terminal's width, else COLUMNS, else 80. */
export function textWidth(descriptor: 1 | 2 = 1): number {
  const measured = isTerminal(descriptor) && (descriptor === 1 ? process.stdout : process.stderr).columns;
  const asked = Number(process.env.COLUMNS);
  return measured || (Number.isInteger(asked) && asked > 0 ? asked : USUAL_WIDTH);
}

/**
 * Breaks long lines between words. A line goes on under its own indent or bullet, or else under `hanging`.
 * Fenced code, commands in backticks or on an indented line, and long words stay whole, so that they can be copied.
 */
export function wrap(text: string, width = textWidth(), hanging = ''): string {
  let isCode = false;
  const wrapped = text.split('\n').map((line) => {
    if (/^\s*(?:```|~~~)/.test(line)) isCode = !isCode;
    return isCode || COMMAND_LINE.test(line) || columnsOf(line) <= width ? line : wrapLine(line, width, hanging);
  });
  return wrapped.join('\n');
}

/** A program that reads a pipe gets each line whole. */
export function wrapOnTerminal(text: string, descriptor: 1 | 2 = 1, hanging = ''): string {
  return isTerminal(descriptor) ? wrap(text, textWidth(descriptor), hanging) : text;
}

function wrapLine(line: string, width: number, hanging: string): string {
  const margin = MARGIN.exec(line)?.[0] ?? '';
  const nextMargin = ' '.repeat(columnsOf(margin)) || hanging;
  const rows: string[] = [];
  let row = margin;
  let used = columnsOf(margin);
  for (const { 1: gap = '', 2: word = '', index } of line.slice(margin.length).trimEnd().matchAll(WORDS)) {
    const size = columnsOf(word);
    if (index > 0 && used + gap.length + size > width) {
      rows.push(row);
      row = nextMargin + word;
      used = nextMargin.length + size;
    } else {
      row += gap + word;
      used += gap.length + size;
    }
  }
  return [...rows, row].join('\n');
}

/** An estimate: loading string-width for each notice would slow every command. */
export function columnsOf(text: string): number {
  const plain = text.includes('\u001B') ? stripVTControlCharacters(text) : text;
  return plain.length + (plain.match(WIDE_LETTERS)?.length ?? 0);
}
