// Replaces texts with the marker, in lines, files and messages. Every other byte stays.
import { normalizeText } from '../../../merge/codec/decode.js';
import { FORMAT_PATH } from '../../records/format.js';
import { HOST_PATH } from '../../records/host-file.js';
import { PURGED, SHORTEST_TEXT } from '../../records/purged-text.js';
import { MARKS_FOLDER } from '../../store/purge-notes.js';
import { countValues, joinJsonLine, splitJsonLine, type Token } from './json-line.js';
import { findAtEndOfTitle, findInEscaped, findRanges, firstLinesOf, quickPattern, replaceRanges } from './spellings.js';

/** What a commit's message says to programs. An older one may have a user's line that only starts like a trailer. */
export const OWN_WORDS =
  /(\[skip ci\]|^Line: [\da-f]{12} \w+ \S+ [\da-f. ]+$|^Source: (?:git|snapshot|squash)$|^Merged: draft$|^Attempt: [\da-f-]{36}$|^Write: \w{11}$)/m;

const LINE_FEED = 0x0a;
const MOST_CHARACTERS_REMEMBERED = 8 * 2 ** 20;

/** Why a text can't be purged, if it can't. */
export function faultOfText(text: string): string | undefined {
  if (text.length < SHORTEST_TEXT || !/[\p{L}\p{N}]/u.test(text))
    return `it needs at least ${SHORTEST_TEXT} characters, with a letter or a digit`;
  return PURGED.includes(text) || text.includes(PURGED) ? `it overlaps with ${PURGED} itself` : undefined;
}

export class Redaction {
  /** What has the text, and was left as it is. */
  readonly obstacles = new Set<string>();
  /** The texts as the records' values had them, such as with Markdown's escapes. */
  readonly spellings = new Set<string>();
  readonly #wanted: string[];
  readonly #quick: RegExp;
  /** The first lines of texts that a title was made from. Subjects repeat titles. */
  readonly #titleLines = new Set<string>();
  /** Each version of a file has most lines of the one before. */
  readonly #lines = new Map<string, string>();
  #remembered = 0;

  constructor(readonly texts: readonly string[]) {
    const spelled = texts.flatMap((text) => [
      // It may have been pasted on Windows, quoted in a message, or put on one line for a subject.
      ...['\n', '\r\n', '\n> '].map((end) => text.replace(/\r?\n/g, end)),
      text.replace(/\r?\n(?=.)/g, '\n> ').replace(/\s*\n>/, '\n\n>'),
      text.replace(/\p{Cc}+/gu, ' '),
    ]);
    this.#wanted = [...new Set([...texts, ...spelled])];
    this.#quick = quickPattern(this.#wanted);
  }

  inText(text: string): string {
    return replaceRanges(text, findRanges(text, this.#wanted), PURGED);
  }

  inMessage(message: string): string {
    const inPart = (part: string): string =>
      replaceRanges(
        part,
        [...findRanges(part, this.#wanted), ...findAtEndOfTitle(part, [...this.#titleLines])],
        PURGED,
      );
    const parts = message.split(OWN_WORDS);
    return parts.map((part, index) => (index % 2 === 0 ? inPart(part) : part)).join('');
  }

  /** For a file with one JSON value on each line. It gives the very same buffer if nothing changes. */
  inLines(bytes: Buffer, onChange?: (before: string, after: string) => void): Buffer {
    const decoded = bytes.subarray(0, 4).includes(0) ? normalizeText(bytes) : bytes;
    const [searched, pieces] = [decoded.toString('latin1'), [] as Buffer[]];
    let done = 0;
    this.#quick.lastIndex = 0;
    for (let match; (match = this.#quick.exec(searched));) {
      const start = decoded.lastIndexOf(LINE_FEED, match.index) + 1;
      const end = (decoded.indexOf(LINE_FEED, match.index + 1) + 1 || decoded.length + 1) - 1;
      this.#quick.lastIndex = end;
      if (start < done || start > end) continue;
      const before = decoded.toString('utf8', start, end);
      const after = this.#lines.get(before) ?? this.#firstSeen(before);
      if (after === before) continue;
      onChange?.(before, after);
      pieces.push(decoded.subarray(done, start), Buffer.from(after));
      done = end;
    }
    return pieces.length === 0 ? bytes : Buffer.concat([...pieces, decoded.subarray(done)]);
  }

  /** A file that holds no records may have a text on several lines. */
  inFile(path: string, bytes: Buffer, onChange?: (before: string, after: string) => void): Buffer {
    if (isOwnFile(path)) return bytes;
    if (isLineFile(path)) return this.inLines(bytes, onChange);
    const before = bytes.toString();
    const after = this.inText(before);
    return after === before ? bytes : Buffer.from(after);
  }

  inLine(line: string): string {
    const json = splitJsonLine(line);
    if (!json) return this.inText(line);
    const raws = json.tokens.map((token) => this.#inToken(token));
    const hasText = json.tokens.some(({ raw }, index) => raw !== raws[index]);
    const result = joinJsonLine(
      json.between,
      raws.map((raw, index) => (hasText && json.tokens[index]?.isTitle ? this.#inTitle(raw) : raw)),
    );
    if (result !== line && countValues(result) < countValues(line)) {
      this.obstacles.add('a key that would then be the same as another');
      return line;
    }
    if (this.obstacles.size === 0 && this.texts.some((text) => /["{[]/.test(text) && result.includes(text)))
      this.obstacles.add('JSON that spans several values');
    return result;
  }

  #inToken({ raw, fixedAs }: Token): string {
    const inside = raw.startsWith('"') ? raw.slice(1, -1) : raw;
    const ranges = findInEscaped(inside, this.#wanted);
    if (ranges.length === 0) return raw;
    if (fixedAs !== undefined) {
      this.obstacles.add(fixedAs);
      return raw;
    }
    for (const range of ranges) this.spellings.add(JSON.parse(`"${inside.slice(...range)}"`) as string);
    return `"${replaceRanges(inside, ranges, PURGED)}"`;
  }

  /** Only beside the whole text: elsewhere a first line such as "## Environment" is someone else's heading. */
  #inTitle(raw: string): string {
    const title = raw.startsWith('"') ? (JSON.parse(raw) as string) : '';
    const line = firstLinesOf(this.texts).find((one) => title.endsWith(one));
    if (line === undefined) return raw;
    this.#titleLines.add(line);
    return JSON.stringify(title.slice(0, -line.length) + PURGED);
  }

  #firstSeen(line: string): string {
    this.#remembered += line.length;
    if (this.#remembered > MOST_CHARACTERS_REMEMBERED) {
      this.#lines.clear();
      this.#remembered = line.length;
    }
    const result = this.inLine(line);
    this.#lines.set(line, result);
    return result;
  }
}

/** These hold nobody's text, and "version" or "false" in them must stay. */
function isOwnFile(path: string): boolean {
  return path === FORMAT_PATH || path === HOST_PATH || path.startsWith(MARKS_FOLDER);
}

export function isLineFile(path: string): boolean {
  return path.endsWith('.jsonl');
}
