import { join } from 'node:path';
import { diffFiles } from '../../merge/changes.js';
import { normalizeText } from '../../merge/codec/decode.js';
import { Row } from '../../merge/codec/row.js';
import { TableFile } from '../../merge/codec/table-file.js';
import { readState, replaceFile } from '../disk/files.js';
import type { Content } from './base-copies.js';

// An outside edit and the export that follows it take a slot each, and the last hundred exports must stay.
const SLOTS = 256;
const CHUNK_BYTES = 16 * 1024;
const LINE_FEED = 0x0a;

/** What turns one content of an export into the one before it. */
interface ReverseDelta {
  /** The older content's object id. */
  older: string;
  /** The rows that differed, as they were. `undefined` marks one that was not there yet. */
  rows: Map<string, Row | undefined>;
  /** The newer content was saved by an editor or another program. */
  wasFromOutside: boolean;
}

export interface ReverseDeltas {
  /** Newest first. */
  steps: ReverseDelta[];
  /** They go back to the export's first content. */
  isComplete: boolean;
}

interface StoredDelta {
  newer: string;
  older: string;
  wasFromOutside: boolean;
  lines: [id: string, line: string | null][];
}

/** What one export held before, since an editor may still hold it. Only differences are kept, in a ring of files. */
export class EarlierVersions {
  constructor(readonly folder: string) {}

  add(serial: number, older: Content, newer: Content, wasFromOutside: boolean): void {
    const [before, after] = differingMiddles(normalizeText(older.bytes), normalizeText(newer.bytes));
    const { added, removed } = diffFiles(TableFile.read(before), TableFile.read(after));
    const lines = new Map<string, string | null>(added.map(({ id }) => [id, null]));
    for (const { id, bytes } of removed) lines.set(id, bytes.toString());
    const step: StoredDelta = { newer: newer.oid, older: older.oid, wasFromOutside, lines: [...lines] };
    replaceFile(this.#slot(serial), JSON.stringify(step));
  }

  /** For as long as each step starts where the one before it ended. */
  reverseDeltas(serial: number, from: string): ReverseDeltas {
    const steps: ReverseDelta[] = [];
    for (let oid = from; steps.length < Math.min(SLOTS, serial);) {
      const stored = readState<StoredDelta | null>(this.#slot(serial - steps.length));
      if (stored?.newer !== oid || !Array.isArray(stored.lines)) break;
      const rows = new Map(stored.lines.map(([id, line]) => [id, toRow(line)]));
      steps.push({ older: stored.older, rows, wasFromOutside: stored.wasFromOutside });
      oid = stored.older;
    }
    return { steps, isComplete: steps.length === serial };
  }

  #slot(serial: number): string {
    return join(this.folder, String(serial % SLOTS));
  }
}

function toRow(line: string | null): Row | undefined {
  const row = line === null ? undefined : Row.read(Buffer.from(line));
  return typeof row === 'string' || row?.fault() ? undefined : row;
}

/** Cuts off most of the lines that both texts start or end with, so that a small change to a large file stays cheap. */
function differingMiddles(first: Buffer, second: Buffer): [Buffer, Buffer] {
  const shorter = Math.min(first.length, second.length);
  const isSameChunk = (inFirst: number, inSecond: number): boolean =>
    first.compare(second, inSecond, inSecond + CHUNK_BYTES, inFirst, inFirst + CHUNK_BYTES) === 0;
  let head = 0;
  while (head + CHUNK_BYTES <= shorter && isSameChunk(head, head)) head += CHUNK_BYTES;
  let tail = 0;
  while (
    head + tail + CHUNK_BYTES <= shorter &&
    isSameChunk(first.length - tail - CHUNK_BYTES, second.length - tail - CHUNK_BYTES)
  )
    tail += CHUNK_BYTES;
  const start = head === 0 ? 0 : first.lastIndexOf(LINE_FEED, head - 1) + 1;
  const lineEnd = first.indexOf(LINE_FEED, first.length - tail);
  const sharedEnd = lineEnd < 0 ? 0 : first.length - lineEnd - 1;
  return [first.subarray(start, first.length - sharedEnd), second.subarray(start, second.length - sharedEnd)];
}
