// Records as the model sees them: cells that are written one at a time. Each label and each line of notes is a cell.
import { isDeepStrictEqual } from 'node:util';
import type { JsonObject, JsonRecord } from '../../src/index.js';

/** By name. A cell that is absent is empty. */
export type Cells = ReadonlyMap<string, string>;

export interface Line {
  path: string;
  record: JsonRecord;
  cells: Cells;
}

/** By key. */
export type Lines = ReadonlyMap<string, Line>;

export const EXISTS = 'exists';

const EMPTY = new Set(['null', '""', '[]']);
const PLAIN_FIELDS = ['title', 'assignee', 'estimate', 'priority', 'status', 'spec_context', 'size'];

/** It outlasts a new id. Rows of the user's table have no times, and keep their ids. */
export function keyOf({ id, created_at }: JsonRecord): string {
  return typeof created_at === 'string' ? created_at : id;
}

export function oldestFirst(records: readonly JsonRecord[]): JsonRecord[] {
  return records.toSorted((first, second) => keyOf(first).localeCompare(keyOf(second)));
}

export function cellsOf(record: JsonObject): Cells {
  const plain = PLAIN_FIELDS.flatMap((field): [string, string][] => {
    const value = record[field];
    return typeof value === 'number' || (typeof value === 'string' && value) ? [[field, String(value)]] : [];
  });
  const members = (['labels', 'notes'] as const).flatMap((field) =>
    membersOf(record, field).map((member): [string, string] => [`${field} ${member}`, member]),
  );
  return new Map([[EXISTS, 'yes'], ...plain, ...members]);
}

export function membersOf(record: JsonObject, field: 'labels' | 'notes'): string[] {
  const value = record[field];
  const members = typeof value === 'string' ? value.split('\n') : Array.isArray(value) ? value : [];
  return members.filter((member): member is string => typeof member === 'string' && member !== '');
}

/** The labels and lines of notes that the record has more than once. */
export function doubledIn(record: JsonObject): string[] {
  const members = [...membersOf(record, 'labels'), ...membersOf(record, 'notes')];
  return members.filter((member, index) => members.indexOf(member) < index);
}

/** By value: an empty field is the same as none. */
export function isSameLine(first: Line | undefined, second: Line | undefined): boolean {
  const values = (line: Line | undefined): unknown =>
    line && [line.path, new Map(Object.entries(line.record).filter(([, value]) => !EMPTY.has(JSON.stringify(value))))];
  return isDeepStrictEqual(values(first), values(second));
}

export function isLinked(lines: Lines, blockerKey: string, blockedKey: string): boolean {
  const [blocker, blockers] = [lines.get(blockerKey)?.record.id, lines.get(blockedKey)?.record.blocked_by];
  return blocker !== undefined && Array.isArray(blockers) && blockers.includes(blocker);
}

export function fieldOf(cell: string): string {
  return cell.split(' ')[0] ?? cell;
}

export function differingCells(before: Cells | undefined, after: Cells | undefined): string[] {
  const names = new Set([...(before?.keys() ?? []), ...(after?.keys() ?? [])]);
  return [...names].filter((name) => before?.get(name) !== after?.get(name));
}

export function describeChange(before: Cells | undefined, after: Cells | undefined): string {
  if (!before || !after) return after ? `new ${after.get('title')}` : 'gone';
  const describe = (name: string): string =>
    name.includes(' ')
      ? `${after.has(name) ? '+' : '-'}${name}`
      : `${name} ${before.get(name) ?? 'none'} -> ${after.get(name) ?? 'none'}`;
  return differingCells(before, after).map(describe).join(', ');
}

export function parseRecords(text: string): JsonRecord[] {
  return text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line) as JsonRecord);
}

export function toLines(files: Iterable<readonly [path: string, text: string]>): Lines {
  return new Map(
    [...files].flatMap(([path, text]) =>
      parseRecords(text).map((record) => [keyOf(record), { path, record, cells: cellsOf(record) }] as const),
    ),
  );
}
