import { textOf } from '../../merge/codec/json.js';
import { sameValue } from '../../merge/equality.js';
import type { Placed } from '../../merge/table.js';
import type { Commit } from '../git/commits.js';
import type { Store } from '../store/store.js';
import { commitsBetween, indexOf, RecordHistory, type Version } from '../store/versions/record-history.js';

/** A record, and the file that it is in or was last in. */
export interface RecordRef {
  table: string;
  id: string;
  path: string;
}

/** Every change to one record, newest first, across merges, moves between files and a renamed id. */
export function followRecord(
  store: Store,
  tip: string | undefined,
  record: RecordRef,
  formerPaths: readonly string[] = [],
): Version[] {
  const { table, id } = record;
  const paths = [record.path, ...formerPaths];
  const versions: Version[] = [];
  for (const version of new RecordHistory(store, commitsBetween(undefined, tip)).versions(table, id, ...paths)) {
    const { commit, before, after } = version;
    const [origin] =
      !before && after ? commit.parents.flatMap((parent) => findOrigin(store, parent, commit, table, after) ?? []) : [];
    if (origin && origin.placed.row.id !== id) {
      const { row, path } = origin.placed;
      const earlier = followRecord(store, origin.parent, { table, id: row.id, path });
      return [...versions, { ...version, before: origin.placed }, ...earlier];
    }
    // The other side of a merge may have edited it in the old file after the move, so both files are read from the tip.
    if (origin && !paths.includes(origin.placed.path))
      return followRecord(store, tip, record, [...formerPaths, origin.placed.path]);
    versions.push(version);
  }
  return versions;
}

/** Where a record that appears in a file was in that parent of the commit, if anywhere. */
function findOrigin(
  store: Store,
  parent: string,
  commit: Commit,
  table: string,
  { row, path: ownPath }: Placed,
): { parent: string; placed: Placed } | undefined {
  const formerId = textOf(row.value.renamed_from);
  const isOtherFile = (path: string): boolean => path !== ownPath && store.emptyTree.tableAt(path) === table;
  // Most records that appear are new, and reading an old version of a large file is slow.
  if (formerId === '' && !indexOf(store).pathsChangedBy(commit).some(isOtherFile)) return undefined;
  const [before, after] = [store.treeAt(parent), store.treeAt(commit.oid)];
  const paths = before.changedPaths(after).filter((path) => before.tableAt(path) === table);
  const placed = [...before.rows(table, paths)].find(
    ({ row: earlier }) =>
      (earlier.id === row.id || earlier.id === formerId) &&
      !earlier.fault() &&
      (earlier.id === row.id || sameValue(earlier.value.created_at, row.value.created_at)),
  );
  return placed && { parent, placed };
}
