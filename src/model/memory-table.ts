import { numberOf, stringsOf, textOf } from '../../merge/codec/json.js';
import { EARLIEST, standardTable } from './standard-table.js';
import type { FieldRule, TableDefinition } from '../../merge/table.js';
import type { Json, JsonRecord } from '../../merge/types.js';
import type { Tree } from '../../sync/records/tree.js';
import { MEMORY, SESSIONS } from './layout.js';
import type { MemoryEntry } from './memory-types.js';

const PROMOTED_FROM = 7;
const OBSERVED_FROM = 4;

const HIGHEST: FieldRule = { settle: (ours, theirs) => Math.max(asScore(ours), asScore(theirs)) };
// Any choice will do, as long as every clone makes the same one.
const EITHER = EARLIEST;
const SAME_WORDS: FieldRule = {
  settle: (ours, theirs) =>
    normalize(textOf(ours)) === normalize(textOf(theirs)) ? [textOf(ours), textOf(theirs)].toSorted()[0] : undefined,
};

// Neither table has an `identity`: an id is made from what it names, so equal ids never clash.
export const MEMORY_TABLE: TableDefinition = {
  ...standardTable(MEMORY, [
    ...['recurrence_score', 'impact_score', 'specificity_score'].map((field) => [field, HIGHEST] as const),
    ...['score', 'status', 'recurrence_count', 'project_id', 'branch'].map((field) => [field, EITHER] as const),
    ['content', SAME_WORDS],
    ['title', SAME_WORDS],
    ['branches', 'set'],
    ['scope', { settle: () => 'project' }],
    ['created_at', EARLIEST],
  ]),
  isTimed: true,
  derive,
};

export const SESSIONS_TABLE: TableDefinition = {
  ...standardTable(SESSIONS, [
    ['summary', 'text'],
    ['created_at', EARLIEST],
  ]),
  isTimed: true,
};

/** Letter case, spacing and a final full stop don't make another learning. */
export function normalize(content: string): string {
  return content
    .normalize('NFKC')
    .toLowerCase()
    .split(/\s+/)
    .join(' ')
    .trim()
    .replace(/ ?[.!。]{1,3}$/, '');
}

/** From 1 to 10, whatever a hand-made entry holds. */
export function asScore(value: Json | undefined): number {
  return Math.min(10, Math.max(1, numberOf(value) || 1));
}

/** The count, the score and the status follow from the sessions and the three scores. */
export function derive(record: JsonRecord): MemoryEntry {
  const count = new Set(stringsOf(record.sessions)).size;
  const scoreOf = (field: string): number => asScore(record[field]);
  const recurrence = Math.max(scoreOf('recurrence_score'), count >= 4 ? 7 : count >= 2 ? 4 : 1);
  const score = (recurrence + scoreOf('impact_score') + scoreOf('specificity_score')) / 3;
  const earned = score >= PROMOTED_FROM ? 'promoted' : score >= OBSERVED_FROM ? 'observed' : 'discarded';
  const manual =
    record.manual_status === 'promoted' || record.manual_status === 'observed' ? record.manual_status : undefined;
  return {
    ...record,
    recurrence_score: recurrence,
    score,
    status: record.superseded_by ? 'superseded' : (manual ?? earned),
    recurrence_count: count,
  } as MemoryEntry;
}

export function isLive({ status }: MemoryEntry): boolean {
  return status === 'promoted' || status === 'observed';
}

/** Best first, in the same order on every clone. */
export function readEntries(tree: Tree): MemoryEntry[] {
  return bestFirst(Array.from(tree.rows(MEMORY), ({ row }) => derive(row.value)));
}

/** Promoted ones, then by score, then the newest. Of two that were written at once, the later line is the newer. */
export function bestFirst(inFileOrder: readonly MemoryEntry[]): MemoryEntry[] {
  return inFileOrder
    .map((entry) => ({ entry, isPromoted: Number(entry.status === 'promoted'), time: lastConfirmed(entry) ?? 0 }))
    .toReversed()
    .toSorted((a, b) => b.isPromoted - a.isPromoted || b.entry.score - a.entry.score || b.time - a.time)
    .map(({ entry }) => entry);
}

/** In milliseconds. Learning a lesson again makes it new again. */
export function lastConfirmed(entry: MemoryEntry): number | undefined {
  return Date.parse(textOf(entry.updated_at)) || Date.parse(textOf(entry.created_at)) || undefined;
}
