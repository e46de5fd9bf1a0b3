import { isUtf8 } from 'node:buffer';
import { normalizeText, NOT_TEXT, splitLines } from './decode.js';
import { Row } from './row.js';
import type { BadLine } from './table-file.js';

/** Where a line stood among git's conflict markers. */
export type Section = 'common' | 'ours' | 'base' | 'theirs';

export interface Salvage {
  rows: { section: Section; row: Row }[];
  skipped: BadLine[];
  hasMarkers: boolean;
}

const SECTION_AFTER: Record<string, Section> = {
  '<<<<<<<': 'ours',
  '|||||||': 'base',
  '=======': 'theirs',
  '>>>>>>>': 'common',
};
const [QUOTE, BACKSLASH, OPEN, CLOSE] = Buffer.from('"\\{}');
const MAX_RECORD_LINES = 2000;

/** Finds every record that can be read in a damaged file: also several on a line, in an array, or spread over lines. */
export function salvage(input: Buffer): Salvage {
  const lines = splitLines(normalizeText(input));
  const result: Salvage = { rows: [], skipped: [], hasMarkers: false };
  let section: Section = 'common';
  for (let index = 0; index < lines.length; index++) {
    const bytes = lines[index] ?? Buffer.alloc(0);
    const marked: Section | undefined = SECTION_AFTER[bytes.toString('latin1', 0, 7)];
    if (typeof marked === 'string') {
      [section, result.hasMarkers] = [marked, true];
      continue;
    }
    const whole = toRow(bytes, index + 1);
    if (typeof whole !== 'string') result.rows.push({ section, row: whole });
    else {
      const spread = joinSpreadRecord(lines, index);
      const { rows, hasRest } = splitRecords(spread?.bytes ?? bytes, index + 1);
      for (const row of rows) result.rows.push({ section, row });
      if (hasRest) result.skipped.push({ line: index + 1, reason: whole, bytes });
      index = spread?.last ?? index;
    }
  }
  return result;
}

function toRow(bytes: Buffer, line: number): Row | string {
  const row = isUtf8(bytes) ? Row.read(bytes, line) : NOT_TEXT;
  return typeof row === 'string' ? row : (row.fault() ?? row);
}

/** A record as `jq` prints it: from a line with only `{` to the `}` that is indented alike. */
function joinSpreadRecord(lines: Buffer[], first: number): { bytes: Buffer; last: number } | undefined {
  const opening = lines[first]?.toString('latin1', 0, 200) ?? '';
  const indent = /^(\s*)\[?\{\s*$/.exec(opening)?.[1];
  if (indent === undefined) return undefined;
  for (let last = first + 1; last < Math.min(lines.length, first + MAX_RECORD_LINES); last++) {
    const start = lines[last]?.toString('latin1', 0, indent.length + 1);
    if (start === `${indent}{`) return undefined;
    if (start !== `${indent}}`) continue;
    const parts = lines.slice(first, last + 1).map((line) => line.toString('latin1').replace(/^[ \t]+/, ''));
    return { bytes: Buffer.from(parts.join(''), 'latin1'), last };
  }
  return undefined;
}

function splitRecords(bytes: Buffer, line: number): { rows: Row[]; hasRest: boolean } {
  const rows: Row[] = [];
  let [start, depth, inString, hasRest] = [0, 0, false, false];
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at] ?? 0;
    if (inString) {
      if (byte === BACKSLASH) at++;
      else inString = byte !== QUOTE;
    } else if (byte === OPEN) {
      if (depth++ === 0) start = at;
    } else if (depth === 0) hasRest ||= !' \t,[]\0\u001A\u00EF\u00BB\u00BF'.includes(String.fromCharCode(byte));
    else if (byte === QUOTE) inString = true;
    else if (byte === CLOSE && --depth === 0) {
      const row = toRow(bytes.subarray(start, at + 1), line);
      if (typeof row === 'string') hasRest = true;
      else rows.push(row);
    }
  }
  return { rows, hasRest: hasRest || depth > 0 };
}
