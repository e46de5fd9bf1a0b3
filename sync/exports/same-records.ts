import { Row } from '../../merge/codec/row.js';
import type { TableFile } from '../../merge/codec/table-file.js';
import { sameRow } from '../../merge/equality.js';
import { areDistinct } from '../../merge/id-clash.js';
import type { Placed, TableDefinition } from '../../merge/table.js';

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

/** The line with what the Go program dropped from it put back. */
export function withDroppedFields(table: TableDefinition, line: Placed, previous: Placed | undefined): Placed {
  if (!previous || !table.restoreDropped || areDistinct(table, previous.row, line.row)) return line;
  const value = table.restoreDropped(previous.row.value, line.row.value);
  return value === line.row.value ? line : { path: line.path, row: Row.of(value) };
}
