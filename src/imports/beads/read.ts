// Reads what Beads has left on disk. A line that makes no sense is named, and never stops the others.
import { isUtf8 } from 'node:buffer';
import { existsSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { normalizeText } from '../../../merge/codec/decode.js';
import { isObject, textOf } from '../../../merge/codec/json.js';
import { isLimit, isNestedTooDeep } from '../../../merge/codec/limits.js';
import { salvage } from '../../../merge/codec/salvage.js';
import { LedgerError } from '../../../merge/error.js';
import { compareInstants } from '../../../merge/instant.js';
import type { Json, JsonObject, JsonRecord } from '../../../merge/types.js';
import { readBytes } from '../../../sync/disk/files.js';
import { notFound } from '../../text/errors.js';
import { readInputFile } from '../../text/input.js';
import { type InputRecord, jsonOrText, numbered } from '../../text/records-input.js';
import type { LeftOut } from './types.js';
import { timeOf, wordOf } from './values.js';

export interface BeadsData {
  files: string[];
  /** The newest version of each, deleted ones too. */
  records: JsonRecord[];
  olderVersions: number;
  memories: InputRecord[];
  /** When each id was last deleted, if Beads noted the time. */
  deletions: Map<string, string | undefined>;
  leftOut: LeftOut[];
}

// Of two versions with one time, that of the later file stands.
const EXPORTS = ['beads.jsonl', 'issues.jsonl'];
const DELETIONS = 'deletions.jsonl';
// `metadata.json` sometimes names one of these as the export.
const NO_EXPORTS = [DELETIONS, 'interactions.jsonl', 'routes.jsonl', 'molecules.jsonl'];

/** `nameOf` gives a path as messages show it. */
export function readBeads(source: string, isFolder: boolean, nameOf: (path: string) => string): BeadsData {
  const paths = isFolder ? exportsIn(source, nameOf(source)) : [source];
  const leftOut: LeftOut[] = [];
  const read = (path: string): InputRecord[] => readLines(path, nameOf(path), leftOut);
  const newest = new Map<string, JsonRecord>();
  const memories = new Map<string, InputRecord>();
  let olderVersions = 0;
  for (const line of paths.flatMap(read)) {
    const { place, value } = line;
    const [kind, id] = [wordOf(value['_type']) || 'issue', idOf(value)];
    if (kind === 'memory') {
      const key = textOf(value.key) || place;
      if (memories.has(key)) olderVersions++;
      memories.set(key, line);
    } else if (kind !== 'issue') leftOut.push({ place, reason: 'it is neither an issue nor a memory' });
    else if (id === undefined) leftOut.push({ place, reason: 'it has no id' });
    else {
      const earlier = newest.get(id);
      if (earlier) olderVersions++;
      if (!earlier || compareInstants(lastChange(value), lastChange(earlier)) >= 0) newest.set(id, { ...value, id });
    }
  }
  if (newest.size + memories.size === 0 && leftOut[0]) throw nothingReadable(leftOut[0]);
  const deletionsPath = join(isFolder ? source : dirname(source), DELETIONS);
  const deletions = lastDeletions(isFile(deletionsPath) ? read(deletionsPath) : []);
  const records = [...newest.values()];
  return { files: paths.map(nameOf), records, olderVersions, memories: [...memories.values()], deletions, leftOut };
}

/** A tombstone may keep the `updated_at` of the issue that it replaces. */
export function lastChange(record: JsonObject): string | undefined {
  const updated = timeOf(record.updated_at) ?? timeOf(record.created_at);
  const deleted = timeOf(record.deleted_at);
  return compareInstants(deleted, updated) > 0 ? deleted : updated;
}

/** It follows links, since some ports of Beads keep the export outside the repository. */
function isFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile();
}

function exportsIn(folder: string, name: string): string[] {
  const metadata = parseObject(readBytes(join(folder, 'metadata.json')));
  const declared = basename(textOf(metadata?.jsonl_export));
  const names = [...EXPORTS, ...NO_EXPORTS].includes(declared) ? EXPORTS : [declared, ...EXPORTS];
  const paths = names.map((file) => join(folder, file)).filter(isFile);
  if (paths.length > 0) return paths;
  throw notFound(
    `There is no issues.jsonl or beads.jsonl in ${name}.`,
    `Have Beads write one with \`bd export -o ${join(name, 'issues.jsonl')}\`, or name a file: \`sl issue migrate FILE\`.`,
  );
}

/** Both sides of conflict markers count, as versions of their records. */
function readLines(path: string, name: string, leftOut: LeftOut[]): InputRecord[] {
  const content = readInputFile(path).bytes;
  const list = parseValue(content, '[');
  if (Array.isArray(list) && list.every(isObject)) return numbered(name, list);
  const { rows, skipped } = salvage(content);
  const found: { line: number; value: JsonObject }[] = rows.map(({ row }) => ({ line: row.line, value: row.value }));
  for (const { line, reason, bytes } of skipped) {
    // A memory has no id, so it is no row.
    const value = isLimit(reason) ? undefined : parseObject(bytes);
    if (value) found.push({ line, value });
    else leftOut.push({ place: `${name}:${line}`, reason });
  }
  return found
    .toSorted((first, second) => first.line - second.line)
    .map(({ line, value }) => ({ place: `${name}:${line}`, value }));
}

function parseObject(bytes: Buffer | undefined): JsonObject | undefined {
  const value = bytes && parseValue(bytes, '{');
  return isObject(value) ? value : undefined;
}

function parseValue(bytes: Buffer, opener: '[' | '{'): Json | undefined {
  const decoded = normalizeText(bytes);
  const text = isUtf8(decoded) ? decoded.toString().trim().replace(/,$/, '') : undefined;
  return text?.startsWith(opener) && !isNestedTooDeep(text) ? jsonOrText(text) : undefined;
}

function idOf({ id }: { id?: Json }): string | undefined {
  return typeof id === 'number' || (typeof id === 'string' && id.trim() !== '') ? String(id) : undefined;
}

function lastDeletions(lines: readonly InputRecord[]): Map<string, string | undefined> {
  const deletions = new Map<string, string | undefined>();
  for (const { value } of lines) {
    const [id, time] = [idOf(value), timeOf(value.ts)];
    if (id !== undefined && compareInstants(time, deletions.get(id)) >= 0) deletions.set(id, time);
  }
  return deletions;
}

function nothingReadable({ place, reason }: LeftOut): LedgerError {
  return new LedgerError(
    isLimit(reason) ? 'LIMIT_EXCEEDED' : 'BAD_LINE',
    `No Beads record could be read. ${place}: ${reason}.`,
    'Have Beads write the file again with `bd export -o FILE`. Nothing was migrated.',
  );
}
