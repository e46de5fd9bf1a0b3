import { areDistinct } from '../../merge/id-clash.js';
import { findBlobs } from '../git/objects.js';
import type { TableChange } from '../records/tree-diff.js';
import type { Tree } from '../records/tree.js';
import type { Store } from '../store/store.js';
import { removedRows } from './file-versions.js';
import type { Judgement } from './judge-lines.js';
import { type ExportToRead, versionsOf } from './outside-lines.js';

/** The records whose lines the file has lost. Switching code branches takes lines away all the time, which is no news. */
export function missingIds(tree: Tree, read: ExportToRead): string[] {
  const { path, table, file, last, head, staged, unseenHead, isStagedUnseen, tracked } = read;
  const comparisons = [
    [unseenHead?.bases[0], head],
    [isStagedUnseen ? head : undefined, staged],
    ...(tracked === 'clean' ? [] : [last, staged ?? head].map((before) => [before, file])),
  ];
  const ids = comparisons.flatMap(([before, after]) =>
    [...(before?.rows.keys() ?? [])].filter((id) => !after?.rows.has(id) && !file.rows.has(id)),
  );
  return [...new Set(ids)].filter((id) => tree.find(table, id, path)?.path === path);
}

/** A missing line deletes only a record that its writer saw and removed. `saved` has the lines of all changed files. */
export function findDeletions(
  store: Store,
  tree: Tree,
  read: ExportToRead,
  saved: readonly Judgement[],
): TableChange[] {
  const { path, table, file, oid, tracked } = read;
  const present = saved.filter(({ found }) => found.file.table === table);
  const moved = new Set(present.map(({ found }) => found.line.row.id));
  const missing = new Set(missingIds(tree, read).filter((id) => !moved.has(id)));
  if (missing.size === 0 || tracked === 'clean' || findBlobs(store.repo, [oid])[0]) return [];
  // A file with none of the records was started anew, as the Go program does after `git clean`.
  if (![...file.rows.keys()].some((id) => tree.find(table, id, path))) return [];
  const newlyStamped = new Set(
    present.flatMap(({ found, isNewlyStamped }) => (isNewlyStamped ? found.line.row.id : [])),
  );
  return removedRows(file, versionsOf(read), newlyStamped)
    .filter((row) => missing.has(row.id) && !store.schema.isDroppedByOthers(table, row))
    .filter((row) => !areDistinct(tree.define(table), row, tree.find(table, row.id, path)?.row ?? row))
    .map((row) => ({ table, id: row.id, before: { path, row }, after: undefined }));
}
