import { deflateRawSync, inflateRawSync } from 'node:zlib';
import type { FileDiff } from '../../merge/changes.js';
import { forEachLine, joinLines, normalizeText } from '../../merge/codec/decode.js';
import { Row } from '../../merge/codec/row.js';
import { addTo } from '../../merge/multimap.js';

/** Some records' changed lines in one file: their ids, and the lines, compressed and in base64. */
export type Block = readonly [ids: readonly string[], lines: string];

// One record's history then needs only a small part of a large import.
const BLOCK_BYTES = 64 * 1024;
const SIGNS = { added: Buffer.from('+'), removed: Buffer.from('-') };
const decoded = new WeakMap<Block, FileDiff>();

/** All lines of a record go into one block. Lines that are no records are left out. */
export function toBlocks(lines: Record<keyof FileDiff, readonly Buffer[]>): Block[] {
  const byId = new Map<string, { sign: Buffer; bytes: Buffer }[]>();
  for (const side of ['added', 'removed'] as const) {
    for (const line of lines[side]) {
      const row = Row.read(withoutLineEnd(line));
      if (typeof row !== 'string') addTo(byId, row.id, { sign: SIGNS[side], bytes: row.bytes });
    }
  }
  const blocks: Block[] = [];
  let [ids, signed, size]: [string[], Buffer[], number] = [[], [], 0];
  const endBlock = (): void => {
    blocks.push([ids, deflateRawSync(joinLines(signed), { level: 1 }).toString('base64')]);
    [ids, signed, size] = [[], [], 0];
  };
  for (const [id, own] of byId) {
    ids.push(id);
    for (const { sign, bytes } of own) {
      signed.push(Buffer.concat([sign, onOneLine(bytes)]));
      size += bytes.length;
    }
    if (size >= BLOCK_BYTES) endBlock();
  }
  if (ids.length > 0) endBlock();
  return blocks;
}

export function rowsOf(block: Block): FileDiff {
  const known = decoded.get(block);
  if (known) return known;
  const rows: FileDiff = { removed: [], added: [] };
  forEachLine(inflateRawSync(Buffer.from(block[1], 'base64')), (line) => {
    const row = Row.read(line.subarray(1));
    if (typeof row !== 'string') rows[line[0] === SIGNS.added[0] ? 'added' : 'removed'].push(row);
  });
  decoded.set(block, rows);
  return rows;
}

export function withoutLineEnd(line: Buffer): Buffer {
  const bytes = normalizeText(line);
  return bytes.at(-1) === 0x0a ? bytes.subarray(0, -1) : bytes;
}

/** Git does not end a line at a lone CR, which has become LF by now. To JSON both are white space. */
function onOneLine(bytes: Buffer): Buffer {
  return bytes.includes(0x0a) ? Buffer.from(bytes.map((byte) => (byte === 0x0a ? 0x20 : byte))) : bytes;
}
