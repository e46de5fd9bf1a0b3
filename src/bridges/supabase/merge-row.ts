// Merging one row into its entry. The ledger works out the status, the mean and the count, so an edit of one of those
// is turned into an edit of what it follows from.
import { numberOf, stringsOf, textOf, withFields } from '../../../merge/codec/json.js';
import { describeConflict, type FieldConflict, type MergeContext } from '../../../merge/fields/context.js';
import { mergeValue } from '../../../merge/fields/value.js';
import { compareInstants } from '../../../merge/instant.js';
import type { FieldRule } from '../../../merge/table.js';
import type { JsonObject, JsonRecord, Strategy } from '../../../merge/types.js';
import { firstLine, JUST_PROMOTED } from '../../memory/add.js';
import { asScore, derive, MEMORY_TABLE, normalize } from '../../model/memory-table.js';
import type { MemoryEntry } from '../../model/memory-types.js';
import { type Column, columnsOf, differingColumns, timeOf } from './columns.js';

const PLAIN: readonly Column[] = ['content', 'scope', 'branch', 'impact_score', 'specificity_score'];
const RULES = new Map<string, FieldRule>([['content', 'text']]);
const MIDDLING_SCORE = 5;

export function newEntry(id: string, row: JsonRecord, projectId: string, now: Date): MemoryEntry {
  const mean = row.score ?? (row.status === 'promoted' ? JUST_PROMOTED.impact : MIDDLING_SCORE);
  const created = timeOf(row.created_at) ?? now.toISOString();
  const branch = textOf(row.branch) || 'HEAD';
  const scores = { impact_score: row.impact_score ?? mean, specificity_score: row.specificity_score ?? mean };
  const entry = derive({
    id,
    project_id: projectId,
    branch,
    scope: row.scope ?? 'project',
    title: firstLine(textOf(row.content)),
    content: row.content,
    created_at: created,
    updated_at: timeOf(row.updated_at) ?? created,
    branches: [branch],
    tags: [],
    sessions: withCount([], numberOf(row.recurrence_count ?? 1)),
    recurrence_score: recurrenceFor({ ...scores, score: mean }),
    ...scores,
  });
  return withStatus(entry, row);
}

/** With no base, the row and the entry are one learning that was reported twice, and the memory's own rules apply. */
export function mergeRow(
  record: JsonRecord,
  row: JsonRecord,
  base: JsonObject | undefined,
  strategy: Strategy,
): { entry: MemoryEntry; conflicts: FieldConflict[] } {
  const ours = columnsOf(record);
  const age = compareInstants(record.updated_at, timeOf(row.updated_at));
  const context: MergeContext = {
    rules: base ? RULES : MEMORY_TABLE.fields,
    strategy,
    age,
    hasBase: !!base,
    conflicts: [],
  };
  const differing = differingColumns(ours, row);
  const edited = differingColumns(base ?? {}, row).filter(
    (column) => row[column] !== null && differing.includes(column),
  );
  const versionsOf = (column: Column) => ({ base: base?.[column], ours: ours[column], theirs: row[column] });
  const changes: JsonObject = {};
  for (const column of edited.filter((name) => PLAIN.includes(name))) {
    if (column === 'content' && !base && normalize(textOf(row.content)) === normalize(textOf(ours.content))) continue;
    changes[column] = mergeValue(context, { path: [column], rule: column }, versionsOf(column));
  }
  if (changes.content !== undefined && record.title === firstLine(textOf(record.content)))
    changes.title = firstLine(textOf(changes.content));
  if (changes.branch) changes.branches = [...new Set([...stringsOf(record.branches), textOf(changes.branch)])];
  if (edited.includes('recurrence_count'))
    changes.sessions = withCount(stringsOf(record.sessions), numberOf(row.recurrence_count));
  const isOursUnedited = (column: Column): boolean => !!base && !differingColumns(base, ours).includes(column);
  if (edited.includes('score')) {
    const least = isOursUnedited('score') ? 1 : asScore(record.recurrence_score);
    const scores = { impact_score: row.impact_score ?? ours.impact_score, score: row.score };
    changes.recurrence_score = Math.max(
      least,
      recurrenceFor({ ...scores, specificity_score: row.specificity_score ?? ours.specificity_score }),
    );
  }
  let entry = derive({ ...record, ...changes });
  if (edited.includes('status') && isOursUnedited('status')) entry = withStatus(entry, row);
  // What the ledger can't be made to work out is overwritten by the next push, so it is kept as a conflict.
  const overruled = differingColumns(columnsOf(entry), row).filter((column) => !PLAIN.includes(column));
  for (const column of overruled.filter((name) => edited.includes(name) && (base || name === 'status'))) {
    const versions = { ...versionsOf(column), ours: columnsOf(entry)[column] };
    context.conflicts.push(describeConflict('ours', { kind: 'value', path: [column], versions, kept: 'ours' }));
  }
  for (const conflict of context.conflicts) if (conflict.kept === null) conflict.newer = age > 0 ? 'ours' : 'theirs';
  return { entry, conflicts: context.conflicts };
}

/** As `sl memory promote` and `demote` would, unless the scores give that status anyway. */
function withStatus(entry: MemoryEntry, { status }: JsonObject): MemoryEntry {
  if (status === entry.status || (status !== 'promoted' && status !== 'observed')) return entry;
  return derive(withFields(entry, { manual_status: status, superseded_by: undefined }));
}

/** The table has no column for this score, but it has the mean and the other two. */
function recurrenceFor({ score, impact_score, specificity_score }: JsonObject): number {
  return asScore(Math.round(3 * numberOf(score) - numberOf(impact_score) - numberOf(specificity_score)));
}

/** The table only counts sessions. Those that it adds get names that every clone would give them. */
function withCount(known: readonly string[], count: number): string[] {
  const sessions = new Set(known);
  for (let number = 1; sessions.size < count; number++) sessions.add(`supabase ${number}`);
  return [...sessions];
}
