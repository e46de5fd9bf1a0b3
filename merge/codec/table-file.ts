// merge/codec turns bytes into rows and back. A line that nobody changed keeps its bytes, and is parsed only if needed.
import { isUtf8 } from 'node:buffer';
import { type ErrorCode, LedgerError } from '../error.js';
import { compareAge } from '../instant.js';
import { joinLines, normalizeText, NOT_TEXT, startsWithBom } from './decode.js';
import { FILE_TOO_LARGE, isLimit, MAX_FILE_BYTES } from './limits.js';
import { Row } from './row.js';

/** A line that holds no record. Line 0 stands for the whole file. */
export interface BadLine {
  line: number;
  reason: string;
  bytes: Buffer;
}

// A file of junk must not cost an object for each of its millions of lines.
const MAX_BAD_LINES = 10_000;

/** A JSONL file as rows by id, in file order. */
export class TableFile {
  static readonly EMPTY = new TableFile();

  readonly rows = new Map<string, Row>();
  readonly badLines: BadLine[] = [];
  /** Rows that lost to a newer one with the same id. */
  readonly duplicates: Row[] = [];
  /** Whether writing the rows gives the very bytes that were read. */
  isCanonical = true;

  /**
   * Finds ids without parsing. Call `verify` before trusting a file from outside.
   * Lines that run as they do in a `similar` file share its rows, with their line numbers there.
   */
  static read(input: Buffer, similar = TableFile.EMPTY): TableFile {
    if (input.length > MAX_FILE_BYTES) return TableFile.unreadable(FILE_TOO_LARGE);
    const file = new TableFile();
    const bytes = normalizeText(input);
    const isText = isUtf8(bytes);
    let rowBytes = 0;
    const known = [...similar.rows.values()];
    for (let start = 0, number = 1, next = 0; start < bytes.length && file.badLines.length < MAX_BAD_LINES; number++) {
      const found = bytes.indexOf(0x0a, start);
      const end = found < 0 ? bytes.length : found;
      const expected = known[next];
      const isShared = expected?.bytes.length === end - start && expected.bytes.compare(bytes, start, end) === 0;
      const row = isShared ? expected : file.#readLine(bytes.subarray(start, end), number, isText);
      if (row && file.#add(row)) rowBytes += row.bytes.length + 1;
      if (row) next = isShared ? next + 1 : (similar.rows.get(row.id)?.line ?? next);
      start = end + 1;
    }
    file.isCanonical = bytes === input && rowBytes === input.length && (input.length === 0 || input.at(-1) === 0x0a);
    return file;
  }

  static unreadable(reason: string): TableFile {
    const file = new TableFile();
    file.badLines.push({ line: 0, reason, bytes: Buffer.alloc(0) });
    file.isCanonical = false;
    return file;
  }

  /** Parses each row that is not known to be good, and moves those that fail to `badLines`. */
  verify(isKnown: (row: Row) => boolean = () => false): this {
    for (const row of this.rows.values()) {
      if (!isKnown(row) && this.#reject(row)) this.rows.delete(row.id);
    }
    this.badLines.sort((first, second) => first.line - second.line);
    return this;
  }

  /** The file with rows replaced in place, removed (`undefined`) or added at the end. */
  write(edits?: ReadonlyMap<string, Row | undefined>): Buffer {
    return joinLines(this.lines(edits));
  }

  /** What reading the bytes of `write` gives, but it shares the rows, with their line numbers here. */
  with(edits: ReadonlyMap<string, Row | undefined>): TableFile {
    const file = new TableFile();
    for (const [id, row] of this.rows) file.rows.set(id, row);
    for (const [id, row] of edits) {
      if (row) file.rows.set(id, row);
      else file.rows.delete(id);
    }
    return file;
  }

  /** The lines of `write`, without their ends. */
  lines(edits: ReadonlyMap<string, Row | undefined> = new Map()): Buffer[] {
    const lines: Buffer[] = [];
    for (const [id, row] of this.rows) {
      const kept = edits.has(id) ? edits.get(id) : row;
      if (kept) lines.push(kept.bytes);
    }
    for (const [id, row] of edits) if (row && !this.rows.has(id)) lines.push(row.bytes);
    return lines;
  }

  #readLine(raw: Buffer, line: number, isText: boolean): Row | undefined {
    // Joining two files leaves the second one's mark in the middle.
    const bytes = startsWithBom(raw) ? raw.subarray(3) : raw;
    if (isBlank(bytes)) return undefined;
    const row = isText || isUtf8(bytes) ? Row.read(bytes, line) : NOT_TEXT;
    if (typeof row !== 'string') return row;
    this.badLines.push({ line, reason: row, bytes });
    return undefined;
  }

  /** Returns whether the id is new. Of two rows with one id the newer stays, and on a tie the later. */
  #add(row: Row): boolean {
    const earlier = this.rows.get(row.id);
    if (!earlier || this.#reject(earlier)) this.rows.set(row.id, row);
    else if (!this.#reject(row)) {
      const [kept, lost] = compareAge(row.parse(), earlier.value) < 0 ? [earlier, row] : [row, earlier];
      this.rows.set(row.id, kept);
      this.duplicates.push(lost);
    }
    return !earlier;
  }

  #reject(row: Row): boolean {
    const reason = row.fault();
    if (reason === undefined) return false;
    this.badLines.push({ line: row.line, reason, bytes: row.bytes });
    this.isCanonical = false;
    return true;
  }
}

export function describeBadLine(name: string, { line, reason }: Pick<BadLine, 'line' | 'reason'>): string {
  return `${name}${line > 0 ? `:${line}` : ''}: ${reason}`;
}

/** Why the file can't be read whole, if it can't. */
export function faultOf(name: string, file: TableFile): { code: ErrorCode; cause: string; line: number } | undefined {
  const [first, ...others] = file.badLines;
  if (!first) return undefined;
  const cause = describeBadLine(name, first) + (others.length > 0 ? ` (and ${others.length} more)` : '');
  return { code: isLimit(first.reason) ? 'LIMIT_EXCEEDED' : 'BAD_LINE', cause, line: first.line };
}

export function requireReadable(name: string, file: TableFile, hint: string): TableFile {
  const fault = faultOf(name, file);
  if (fault) throw new LedgerError(fault.code, `${fault.cause}.`, hint, { file: name, line: fault.line });
  return file;
}

function isBlank(line: Buffer): boolean {
  // 0x1a is the end-of-file mark that some Windows tools still append.
  return line[0] !== 0x7b && line.every((byte) => byte === 0x20 || byte === 0x09 || byte === 0x1a);
}
