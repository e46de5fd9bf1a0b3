// How an entry looks as a row of `memory_entries`.
import { textOf } from '../../../merge/codec/json.js';
import { parseInstant } from '../../../merge/instant.js';
import type { Json, JsonObject, JsonRecord } from '../../../merge/types.js';
import { suspectedKind } from '../../../sync/guards/credentials.js';
import { asScore, derive, normalize } from '../../model/memory-table.js';
import { MEMORY_STATUSES, SCOPES } from '../../model/memory-types.js';

const SCORES = ['score', 'impact_score', 'specificity_score'] as const;
const MAX_SESSIONS = 10_000;
/** A column may keep only one decimal of a mean. */
const SCORE_TOLERANCE = 0.051;

/** The columns that are compared. The others name the row, or date it. */
export const COLUMNS = ['content', 'scope', 'branch', 'status', 'recurrence_count', ...SCORES] as const;
export type Column = (typeof COLUMNS)[number];

export function columnsOf(record: JsonRecord): JsonObject {
  const entry = derive(record);
  return {
    content: storable(entry.content),
    scope: entry.scope === 'feature' ? 'feature' : 'project',
    branch: storable(entry.branch) || null,
    status: entry.status,
    recurrence_count: entry.recurrence_count,
    score: Number(entry.score.toFixed(2)),
    impact_score: asScore(entry.impact_score),
    specificity_score: asScore(entry.specificity_score),
  };
}

export function pickColumns(row: JsonObject, columns: readonly Column[] = COLUMNS): JsonObject {
  return Object.fromEntries(columns.map((column) => [column, row[column] ?? null]));
}

export function differingColumns(first: JsonObject, second: JsonObject): Column[] {
  return COLUMNS.filter((column) => {
    const [one, other] = [first[column] ?? null, second[column] ?? null];
    const areMeans = column === 'score' && typeof one === 'number' && typeof other === 'number';
    return areMeans ? Math.abs(one - other) > SCORE_TOLERANCE : one !== other;
  });
}

/** A time in the ledger's spelling. Postgres may write the zone as `+00`. */
export function timeOf(value: Json | undefined): string | undefined {
  const instant = parseInstant(textOf(value).replace(/(:\d\d(?:\.\d+)?[+-]\d\d)$/, '$1:00'));
  return instant === undefined ? undefined : new Date(Number(instant / 1_000_000n)).toISOString();
}

/** Why these columns of a row can't go into the ledger, if they can't. An empty one is filled from the ledger. */
export function findFault(row: JsonObject, columns: readonly Column[]): string | undefined {
  if (columns.includes('content')) {
    if (typeof row.content !== 'string' || normalize(row.content) === '') return 'its row has no content';
    if (suspectedKind(row.content) !== undefined)
      return 'its row seems to hold a credential, which a sync would publish';
  }
  for (const column of columns) {
    const wanted = row[column] === null ? undefined : unmetRule(column, row[column]);
    if (wanted !== undefined) return `its row's ${column} must be ${wanted}`;
  }
  return undefined;
}

function unmetRule(column: Column, value: Json | undefined): string | undefined {
  const between = (least: number, most: number): string | undefined =>
    typeof value === 'number' && value >= least && value <= most ? undefined : `a number from ${least} to ${most}`;
  const oneOf = (choices: readonly string[]): string | undefined =>
    choices.includes(textOf(value)) ? undefined : `one of ${choices.join(', ')}`;
  if (column === 'content' || column === 'branch') return typeof value === 'string' ? undefined : 'text';
  if (column === 'scope') return oneOf(SCOPES);
  if (column === 'status') return oneOf(MEMORY_STATUSES);
  return column === 'recurrence_count' ? between(0, MAX_SESSIONS) : between(1, 10);
}

/** Postgres takes neither NUL nor half of a surrogate pair. */
function storable(value: Json | undefined): string {
  return Buffer.from(textOf(value)).toString().replaceAll('\0', '\uFFFD');
}
