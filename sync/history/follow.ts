import { textOf } from '../../merge/codec/json.js';
import { sameValue } from '../../merge/equality.js';
import type { Placed } from '../../merge/table.js';
import type { Commit } from '../git/commits.js';
import type { Store } from '../store/store.js';
import { commitsBetween, readVersions, type Version } from '../store/record-history.js';

/** A record, and the file that it is in or was last in. */
export interface RecordRef {
  table: string;
  id: string;
  path: string;
}

/**
 * Every change to one record, newest first, across moves between files and a renamed id.
 * It reads the history of one file at a time, with two git processes for each.
 */
export function followRecord(store: Store, tip: string | undefined, { table, id, path }: RecordRef): Version[] {
  // JSON may spell any other character as an escape, so only a plain id can be looked for in a line's bytes.
  const needle = /^[\w.:-]+$/.test(id) ? Buffer.from(id) : undefined;
  const keepsLine = (line: Buffer): boolean => needle === undefined || line.includes(needle);
  const versions: Version[] = [];
  for (const version of readVersions(store, commitsBetween(undefined, tip), { paths: [path], keepsLine })) {
    if (version.id !== id) continue;
    const { commit, before, after } = version;
    const origin = !before && after ? findOrigin(store, commit, table, after) : undefined;
    if (origin) {
      const earlier = followRecord(store, commit.parents[0], { table, id: origin.row.id, path: origin.path });
      return [...versions, { ...version, before: origin }, ...earlier];
    }
    versions.push(version);
  }
  return versions;
}

/** Where a record that appears in a file was before that commit, if anywhere. */
function findOrigin(store: Store, commit: Commit, table: string, { row }: Placed): Placed | undefined {
  const [parent] = commit.parents;
  if (parent === undefined) return undefined;
  const [before, after] = [store.treeAt(parent), store.treeAt(commit.oid)];
  const paths = before.changedPaths(after).filter((path) => before.tableAt(path) === table);
  const formerId = textOf(row.value.renamed_from);
  return [...before.rows(table, paths)].find(
    ({ row: earlier }) =>
      (earlier.id === row.id || earlier.id === formerId) &&
      !earlier.fault() &&
      (earlier.id === row.id || sameValue(earlier.value.created_at, row.value.created_at)),
  );
}
