import { textOf } from '../../merge/codec/json.js';
import { sameValue } from '../../merge/equality.js';
import type { Placed } from '../../merge/table.js';
import { type Commit, listCommits } from '../git/commits.js';
import type { Store } from '../store/store.js';
import type { TableChange } from '../records/tree-diff.js';
import { readChanges } from '../store/record-history.js';

/** A record, and the file that it is in or was last in. */
export interface RecordRef {
  table: string;
  id: string;
  path: string;
}

export interface RecordVersion extends TableChange {
  commit: Commit;
}

/**
 * Every change to one record, newest first, across moves between files and a renamed id.
 * It reads the history of one file at a time, with two git processes for each.
 */
export function followRecord(store: Store, tip: string, record: RecordRef): RecordVersion[] {
  const { table, id, path } = record;
  const commits = listCommits(store.repo, ['--first-parent', tip], [path]);
  const needle = Buffer.from(/^[\w.:-]+$/.test(id) ? id : '');
  const versions: RecordVersion[] = [];
  for (const { commit, changes } of readChanges(store, commits, {
    paths: [path],
    keepsLine: (line) => line.includes(needle),
  })) {
    const change = changes.find((candidate) => candidate.id === id);
    if (!change) continue;
    const origin = !change.before && change.after ? findOrigin(store, commit, table, change.after) : undefined;
    versions.push({ ...change, before: change.before ?? origin, commit });
    if (origin)
      return versions.concat(followRecord(store, `${commit.oid}^`, { table, id: origin.row.id, path: origin.path }));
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
