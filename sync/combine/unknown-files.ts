import type { Conflict, Side } from '../../merge/types.js';
import { sameEntry } from '../git/objects.js';
import { bytesAsText, wholeRecordConflict } from '../records/conflicts/conflicts.js';
import { FORMAT_PATH } from '../records/format.js';
import { teamEntry } from '../records/host-file.js';
import type { Tree } from '../records/tree.js';
import type { TreesToMerge } from './shared-past.js';

/** Stands for the table in conflicts and reports about a file that this version doesn't know. */
export const FILE_TABLE = 'file';

/** Such files go whole. When both sides changed one, the published version stays, and ours is a conflict. */
export function mergeUnknownFiles(sides: TreesToMerge): { tree: Tree; conflicts: Conflict[] } {
  const { base, ours, theirs } = sides;
  const taken: string[] = [];
  const conflicts: Conflict[] = [];
  for (const path of base.changedPaths(ours)) {
    if (ours.tableAt(path) !== undefined || sameEntry(ours.entries.get(path), theirs.entries.get(path))) continue;
    const [was, our, their] = [base, ours, theirs].map((tree) => teamEntry(tree, path));
    if (sameEntry(was, their)) taken.push(path);
    else if (path !== FORMAT_PATH && !sameEntry(our, was) && !sameEntry(our, their))
      conflicts.push(fileConflict(sides, path));
  }
  const tree = taken.length > 0 ? theirs.with(taken.map((path) => [path, ours.entries.get(path)])) : theirs;
  return { tree, conflicts };
}

function fileConflict({ ours, theirs }: Record<Side, Tree>, path: string): Conflict {
  const content = (tree: Tree): string | null => {
    const bytes = tree.bytes(path);
    return bytes ? bytesAsText(bytes) : null;
  };
  const versions = { ours: content(ours), theirs: content(theirs) };
  return wholeRecordConflict({
    table: FILE_TABLE,
    record_id: path,
    file: path,
    kind: 'value',
    ...versions,
    kept: 'theirs',
  });
}
