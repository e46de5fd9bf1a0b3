import type { Row } from '../../merge/codec/row.js';
import type { TableFile } from '../../merge/codec/table-file.js';
import { compareAge } from '../../merge/instant.js';
import { mergeRecord } from '../../merge/record.js';
import type { Placed, TableDefinition } from '../../merge/table.js';
import type { Candidate } from './nearest-base.js';
import { isUnchanged } from './same-records.js';

/**
 * What `git stash pop` makes of one of our contents, if that was stashed on `start`, and `head` is older.
 * `start` has a label that `head` lacks, and the stash sets a priority. Our merge driver gives a line with the stash's
 * time and priority, and no label. Nobody removed that label, so this result is a base too.
 */
export function poppedOnto(
  table: TableDefinition,
  file: TableFile,
  stashed: Candidate,
  start: TableFile,
  head: TableFile,
): Candidate {
  const place = (row: Row): Placed => ({ path: '', row });
  const differing = new Map(stashed.differing);
  for (const [id, row] of stashed.differing) {
    const [base, older] = [start.rows.get(id), head.rows.get(id)];
    if (!row || !base || !older || compareAge(older.value, base.value) >= 0) continue;
    const merged = mergeRecord(table, { base: place(base), ours: place(older), theirs: place(row) }, 'newest').result;
    if (isUnchanged(table, merged?.row, file.rows.get(id))) differing.delete(id);
    else differing.set(id, merged?.row);
  }
  return { differing };
}
