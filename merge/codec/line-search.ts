// Finds and replaces a few records of a large file in its bytes, which is much cheaper than making a row of each line.
import { isUtf8 } from 'node:buffer';
import { normalizeText, startsWithBom } from './decode.js';
import { Row } from './row.js';

/** An id that JSON needs no escapes for. */
export const PLAIN_ID = /^[\w.:-]+$/;

const LF = 0x0a;
const LINE_END = Buffer.from('\n');
// JSON allows an escape even where none is needed: "\u0053L-1" is SL-1.
const ESCAPED_ASCII = '\\u00';
// Searching the bytes beats indexing every line for a few look-ups, but not for many.
const MOST_SEARCHES = 4;

export interface Line {
  start: number;
  bytes: Buffer;
}

/** For a file of the ledger, whose lines were checked when it came in. In any doubt it answers `unsure`. */
export class LineSearch {
  readonly #isPlain: boolean;
  readonly #found = new Map<string, { start: number; row: Row } | undefined>();

  constructor(readonly bytes: Buffer) {
    this.#isPlain = bytes.at(-1) === LF && normalizeText(bytes) === bytes && isUtf8(bytes);
  }

  find(id: string): Row | undefined | 'unsure' {
    return this.#found.has(id) || this.#search(id) ? this.#found.get(id)?.row : 'unsure';
  }

  /** As `TableFile.write`: rows are replaced in place, removed (`undefined`) or added at the end. */
  write(edits: ReadonlyMap<string, Row | undefined>): Buffer | 'unsure' {
    if (!this.#isPlain || [...edits.keys()].some((id) => this.find(id) === 'unsure')) return 'unsure';
    const parts: Buffer[] = [];
    let offset = 0;
    const replaced = [...edits.keys()].flatMap((id) => this.#found.get(id) ?? []);
    for (const { start, row } of replaced.toSorted((first, second) => first.start - second.start)) {
      const replacement = edits.get(row.id);
      parts.push(this.bytes.subarray(offset, start));
      if (replacement) parts.push(replacement.bytes, LINE_END);
      offset = start + row.bytes.length + 1;
    }
    parts.push(this.bytes.subarray(offset));
    for (const [id, row] of edits) if (row && !this.#found.get(id)) parts.push(row.bytes, LINE_END);
    return Buffer.concat(parts);
  }

  /** Returns whether the answer is certain. */
  #search(id: string): boolean {
    if (!this.#isPlain || !PLAIN_ID.test(id) || this.#found.size >= MOST_SEARCHES) return false;
    for (const text of [id, ESCAPED_ASCII]) {
      const matches = [];
      for (const { start, bytes } of linesHolding(this.bytes, text)) {
        const row = Row.read(bytes);
        if (typeof row === 'string' || startsWithBom(bytes)) return false;
        if (row.id === id) matches.push({ start, row });
      }
      if (matches.length > 1) return false;
      if (matches.length === 0) continue;
      this.#found.set(id, matches[0]);
      return true;
    }
    this.#found.set(id, undefined);
    return true;
  }
}

/** The last line must have its line end. */
export function* linesHolding(bytes: Buffer, text: string): Generator<Line> {
  for (let at = bytes.indexOf(text); at >= 0;) {
    const [start, end] = [bytes.lastIndexOf(LF, at) + 1, bytes.indexOf(LF, at)];
    yield { start, bytes: bytes.subarray(start, end) };
    at = bytes.indexOf(text, end);
  }
}
