import { Row } from '../../merge/codec/row.js';
import type { TableFile } from '../../merge/codec/table-file.js';
import { sameRow } from '../../merge/equality.js';
import { areDistinct } from '../../merge/id-clash.js';
import type { TableDefinition } from '../../merge/table.js';

/** The same records by value, in any order and spelling. */
export function sameRecords(first: TableFile, second: TableFile): boolean {
  if (first === second) return true;
  if (first.rows.size !== second.rows.size) return false;
  return [...first.rows].every(([id, row]) => isSameRecord(row, second.rows.get(id)));
}

/** Either line may be broken. */
export function isSameRecord(row: Row, other: Row | undefined): boolean {
  return row.hasSameLine(other) || (!row.fault() && !other?.fault() && sameRow(row, other));
}

/** The rows that lost to another with their id, and are no mere copies of it. */
export function lostDuplicates(file: TableFile): Row[] {
  return file.duplicates.filter((lost) => !sameRow(lost, file.rows.get(lost.id)));
}

/** The row with what the Go program dropped from it put back. */
export function withDroppedFields(table: TableDefinition, previous: Row | undefined, row: Row): Row {
  if (!previous || !table.restoreDropped || areDistinct(table, previous, row)) return row;
  const value = table.restoreDropped(previous.value, row.value);
  return value === row.value ? row : Row.of(value);
}

/** Whether a writer who started from `base` left the record as it was. */
export function isUnchanged(table: TableDefinition, base: Row, row: Row): boolean {
  return row.hasSameLine(base) || sameRow(base, withDroppedFields(table, base, row));
}
