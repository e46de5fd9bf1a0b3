import { editedFields } from '../../merge/equality.js';
import { areDistinct } from '../../merge/id-clash.js';
import { unseenValues } from '../../merge/unseen-values.js';
import type { Conflict } from '../../merge/types.js';
import type { Store } from '../store/store.js';
import { commitMessage, type PlannedCommit } from '../store/commit-writer.js';
import { storeConflictOnce } from '../records/conflicts.js';
import { Draft } from '../records/draft.js';
import { diffTrees, listChanges, type TableChange } from '../records/tree-diff.js';
import type { Head } from '../records/tree.js';
import type { StoredConflict } from '../records/types.js';
import { recordPast, type RewrittenSides, rewrittenSides } from '../combine/rewritten-sides.js';
import { compareUnknownFiles, fileConflict } from '../combine/unknown-files.js';

/**
 * We set a priority to 0 and sync. The remote is rewound, a teammate sets it to 3, and the history is squashed.
 * That looks just like a teammate who saw our 0 and changed it. So 3 stands, and this commit stores 0 as a conflict.
 */
export function keepUnseenValues(
  store: Store,
  synced: string,
  remote: Head,
): { commit: PlannedCommit; conflicts: StoredConflict[] } | undefined {
  const sides = rewrittenSides(store, synced, remote);
  const found = [
    ...listChanges(diffTrees(sides.ours, sides.theirs)).flatMap((change) => unseenInRecord(sides, change)),
    ...compareUnknownFiles(sides).flatMap(({ path, standing }) =>
      standing === 'unknown' ? fileConflict(sides, path) : [],
    ),
  ];
  const draft = new Draft(remote.tree);
  const conflicts = found.flatMap((conflict) => storeConflictOnce(draft, conflict));
  if (conflicts.length === 0) return undefined;
  const message = commitMessage('Store the values that a squash may have hidden');
  return { commit: { tree: draft.toTree(), message }, conflicts };
}

function unseenInRecord(sides: RewrittenSides, { table, id, before: ours, after: theirs }: TableChange): Conflict[] {
  const definition = sides.ours.define(table);
  if (!ours || !theirs || areDistinct(definition, ours.row, theirs.row)) return [];
  const past = recordPast(sides, table, ours, theirs.path);
  if (past.common) return [];
  const versions = sides.histories.ours.versions(table, id, ours.path);
  const authorOf = (field = ''): string | null =>
    versions.find(({ before, after }) => editedFields(before?.row.value, after?.row.value).includes(field))?.commit
      .author.name ?? null;
  return unseenValues(definition, ours, theirs, past.ours).map((conflict) =>
    Object.assign(conflict, { ours_by: authorOf(conflict.path[0]) }),
  );
}
