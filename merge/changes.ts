import type { Row } from './codec/row.js';
import type { TableFile } from './codec/table-file.js';
import type { Change } from './table.js';

/** Whole lines, not yet paired by id: an edited record is in both lists. */
export interface FileDiff {
  removed: Row[];
  added: Row[];
}

/** The lines that differ between two versions of a file. Equal lines are never parsed. */
export function diffFiles(before: TableFile, after: TableFile): FileDiff {
  const onlyIn = (file: TableFile, other: TableFile): Row[] => {
    const rows: Row[] = [];
    for (const row of file.rows.values()) if (!row.hasSameLine(other.rows.get(row.id))) rows.push(row);
    return rows;
  };
  return { removed: onlyIn(before, after), added: onlyIn(after, before) };
}

/** Pairs removed and added rows by id, across files, so that a move is one change. A broken line counts as absent. */
export function pairChanges(files: Iterable<readonly [path: string, diff: FileDiff]>): Map<string, Change> {
  const changes = new Map<string, Change>();
  for (const [path, { removed, added }] of files) {
    for (const row of added) {
      if (!row.fault()) changes.set(row.id, { before: changes.get(row.id)?.before, after: { path, row } });
    }
    for (const row of removed) {
      if (!row.fault()) changes.set(row.id, { before: { path, row }, after: changes.get(row.id)?.after });
    }
  }
  return changes;
}
