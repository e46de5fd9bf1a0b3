// Finds a text however it is spelled: with JSON's and Markdown's escapes, also one inside the other, or cut short in a title.
import { SHORTEST_TEXT } from '../../records/purged-text.js';

/** From the first character to after the last. */
export type Range = [start: number, end: number];

const ELLIPSIS = '…';
// Less gives little away, and is more likely someone's own words, as in "tokens look like ghp_…".
const SHORTEST_CUT = 8;
const END_OF_TITLE = /^ ?(?:\n?$|\n\n|")/;
const PUNCTUATION = /[!-/:-@[-`{-~]/;
const ESCAPE = new RegExp(String.raw`\\(?:u[\dA-Fa-f]{4}|[bfnrt]|${PUNCTUATION.source})`, 'g');
const SHORT_ESCAPES: Record<string, string> = {
  '\b': 'b',
  '\f': 'f',
  '\n': 'n',
  '\r': 'r',
  '\t': 't',
};
// A pasted log in a record, in a conflict that is stored as text.
const MOST_LEVELS = 3;
const SEARCHED_CHARACTERS = 16;

/** As it stands, and under each level of escapes. */
export function findRanges(text: string, wanted: readonly string[], levels = MOST_LEVELS): Range[] {
  const here = wanted.flatMap((one) => [...wholeRanges(text, one), ...cutRanges(text, one)]);
  return levels > 0 && text.includes('\\') ? [...here, ...findInEscaped(text, wanted, levels - 1)] : here;
}

/** For the inside of a JSON string, where `\name` is a line break and "ame", and so holds no "name". */
export function findInEscaped(escaped: string, wanted: readonly string[], levels = MOST_LEVELS): Range[] {
  const shifts: [position: number, shift: number][] = [];
  let shift = 0;
  const text = escaped.replace(ESCAPE, (escape: string, index: number) => {
    const position = index - shift;
    shift += escape.length - 1;
    shifts.push([position, shift]);
    return PUNCTUATION.test(escape.charAt(1)) ? escape.charAt(1) : (JSON.parse(`"${escape}"`) as string);
  });
  const inEscaped = (index: number): number => index + (shifts.findLast(([position]) => position < index)?.[1] ?? 0);
  return findRanges(text, wanted, levels).map(([start, end]) => [inEscaped(start), inEscaped(end)]);
}

/** Where a title or a subject ends with one of these lines. */
export function findAtEndOfTitle(text: string, lines: readonly string[]): Range[] {
  return lines.flatMap((line) => wholeRanges(text, line)).filter(([, end]) => endsTitle(text, end));
}

/** All that a title keeps of a text with several lines. */
export function firstLinesOf(texts: readonly string[]): string[] {
  return texts
    .flatMap((text) => /^[^\n]*(?=\n)/.exec(text)?.[0].trimEnd() ?? [])
    .filter((line) => line.length >= SHORTEST_TEXT);
}

/** Ranges that overlap become one. */
export function replaceRanges(text: string, ranges: readonly Range[], replacement: string): string {
  let [result, done] = ['', 0];
  for (const [start, end] of ranges.toSorted((first, second) => first[0] - second[0])) {
    if (start >= done) result += text.slice(done, start) + replacement;
    done = Math.max(done, end);
  }
  return result + text.slice(done);
}

/** Matches UTF-8 that is read as Latin-1, at least wherever `findRanges` would find something. */
export function quickPattern(wanted: readonly string[]): RegExp {
  const samples = [...wanted, ELLIPSIS].map((text) => {
    const [longest = ''] = text.split('\\').toSorted((first, second) => second.length - first.length);
    return Array.from(longest).slice(0, SEARCHED_CHARACTERS).map(anySpelling).join('');
  });
  return new RegExp([...new Set(samples)].join('|'), 'g');
}

function anySpelling(character: string): string {
  const backslashes = String.raw`\\{1,${2 ** (MOST_LEVELS + 1)}}`;
  const hex = (code: number, digits: number): string => code.toString(16).padStart(digits, '0');
  const inAnyCase = (digits: string): string => digits.replace(/[a-f]/g, (digit) => `[${digit}${digit.toUpperCase()}]`);
  const plain = [...Buffer.from(character)].map((byte) => `\\x${hex(byte, 2)}`).join('');
  const long = character.split('').map((unit) => `${backslashes}u${inAnyCase(hex(unit.charCodeAt(0), 4))}`);
  const short = PUNCTUATION.test(character) ? plain : SHORT_ESCAPES[character];
  return `(?:${[plain, long.join(''), ...(short ? [backslashes + short] : [])].join('|')})`;
}

function wholeRanges(text: string, wanted: string): Range[] {
  return positionsOf(text, wanted).map((start) => [start, start + wanted.length]);
}

/** A subject or a lesson's title ends at a fixed length, which may be inside the text. */
function cutRanges(text: string, wanted: string): Range[] {
  const shortest = Math.max(SHORTEST_TEXT, Math.min(SHORTEST_CUT, Math.ceil(wanted.length / 2)));
  return positionsOf(text, wanted.slice(0, shortest)).flatMap((start): Range[] => {
    const part = text.slice(start, start + wanted.length).split(ELLIPSIS, 1)[0] ?? '';
    const isCut = part.length < wanted.length && text[start + part.length] === ELLIPSIS && wanted.startsWith(part);
    return isCut && endsTitle(text, start + part.length + 1) ? [[start, start + part.length + 1]] : [];
  });
}

function endsTitle(text: string, end: number): boolean {
  return END_OF_TITLE.test(text.slice(end, end + 3));
}

function positionsOf(text: string, wanted: string): number[] {
  const positions: number[] = [];
  for (let at = text.indexOf(wanted); at >= 0; at = text.indexOf(wanted, at + wanted.length)) positions.push(at);
  return positions;
}
