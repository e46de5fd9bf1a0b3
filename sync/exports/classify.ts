import { diffFiles } from '../../merge/changes.js';
import { Row } from '../../merge/codec/row.js';
import type { TableFile } from '../../merge/codec/table-file.js';
import { editedFields, sameRow } from '../../merge/equality.js';
import { areDistinct } from '../../merge/id-clash.js';
import { compareAge } from '../../merge/instant.js';
import type { TableDefinition } from '../../merge/table.js';
import type { ChangedExport } from './scan.js';

export interface RowEdit {
  id: string;
  before: Row | undefined;
  after: Row | undefined;
}

/** What a changed export means. */
export interface Reading {
  kind: 'as-tracked' | 'first-seen' | 'edit' | 'old-copy';
  /** Rows that count only if the ledger never had them, or has them in an older version. */
  snapshot: Row[];
  edits: RowEdit[];
}

export interface Evidence {
  table: TableDefinition;
  tracked: TableFile[];
  /** Whether git may have replaced the file since it was exported. */
  hasGitRun: boolean;
  /** Whether a row that the base lacks is a stale copy of a deleted record. */
  isDeleted: (row: Row) => boolean;
}

export function classify({ file, bases, isRecreated }: ChangedExport, evidence: Evidence): Reading {
  const { table, tracked } = evidence;
  const snapshot = (kind: Reading['kind']): Reading => ({ kind, snapshot: [...file.rows.values()], edits: [] });
  if (tracked.some((version) => sameRecords(version, file))) return snapshot('as-tracked');
  const candidates = [...bases, ...tracked].map((base) => ({ base, edits: editsSince(table, base, file) }));
  const nearest = candidates.reduce<(typeof candidates)[number] | undefined>(
    (best, candidate) => (!best || isNearer(candidate.edits, best.edits, evidence.hasGitRun) ? candidate : best),
    undefined,
  );
  // After `git clean`, the Go program starts a new file. That is no deletion of what the old one held.
  const isNewFile = isRecreated && ![...file.rows.keys()].some((id) => nearest?.base.rows.has(id));
  if (!nearest || isNewFile) return snapshot('first-seen');
  const isOlder = ({ before, after }: RowEdit): boolean =>
    after !== undefined &&
    (before
      ? compareAge(after.value, before.value) < 0 && !areDistinct(table, before, after)
      : evidence.isDeleted(after));
  if (nearest.edits.some(isOlder)) return snapshot('old-copy');
  if (bases.includes(nearest.base)) return { kind: 'edit', snapshot: [], edits: nearest.edits };
  // Git's version may hold records that the ledger has not met, so it is taken in before the edits to it.
  const kept = [...nearest.base.rows.values()].filter((row) => file.rows.has(row.id));
  if (bases.length > 0) return { kind: 'edit', snapshot: kept, edits: nearest.edits };
  return { kind: 'first-seen', snapshot: kept, edits: nearest.edits.filter(({ after }) => after) };
}

/** The same records by value, in any order and spelling. */
export function sameRecords(first: TableFile, second: TableFile): boolean {
  if (first === second) return true;
  if (first.rows.size !== second.rows.size) return false;
  return [...first.rows].every(
    ([id, row]) => row.hasSameLine(second.rows.get(id)) || (!row.fault() && sameRow(row, second.rows.get(id))),
  );
}

/** The row with what the Go program dropped from it put back. */
export function withDroppedFields(table: TableDefinition, previous: Row | undefined, row: Row): Row {
  if (!previous || !table.restoreDropped || areDistinct(table, previous, row)) return row;
  const value = table.restoreDropped(previous.value, row.value);
  return value === row.value ? row : Row.of(value);
}

function editsSince(table: TableDefinition, base: TableFile, file: TableFile): RowEdit[] {
  const { added, removed } = diffFiles(
    base.verify((row) => row.hasSameLine(file.rows.get(row.id))),
    file,
  );
  const changed = added.flatMap((row): RowEdit[] => {
    const before = base.rows.get(row.id);
    const after = withDroppedFields(table, before, row);
    if (sameRow(before, after)) return [];
    return [{ id: row.id, before, after }];
  });
  return [
    ...changed,
    ...removed.filter(({ id }) => !file.rows.has(id)).map((row) => ({ id: row.id, before: row, after: undefined })),
  ];
}

/** By records, then by fields. The last export comes first and wins a tie. */
function isNearer(edits: RowEdit[], than: RowEdit[], hasGitRun: boolean): boolean {
  if (edits.length !== than.length) return edits.length < than.length;
  return hasGitRun && fieldDistance(edits) < fieldDistance(than);
}

function fieldDistance(edits: RowEdit[]): number {
  // Nobody edits a record just to change its time: against this base, an undone edit would look like that.
  return edits.reduce(
    (sum, { before, after }) => sum + (editedFields(before?.value, after?.value).length || Infinity),
    0,
  );
}
