import { fieldOf } from '../../merge/codec/json.js';
import { editedFields } from '../../merge/equality.js';
import { describeConflict } from '../../merge/fields/context.js';
import { areDistinct } from '../../merge/id-clash.js';
import { mergeRecord } from '../../merge/record.js';
import type { Placed, TableDefinition } from '../../merge/table.js';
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

/** Our edits that their record would lack, had they started from one of our earlier versions. */
export function unseenValues(
  table: TableDefinition,
  ours: Placed,
  theirs: Placed,
  earlier: readonly Placed[],
): Conflict[] {
  const found = new Map<string | undefined, Conflict>();
  for (const base of earlier) {
    const { result, conflicts } = mergeRecord(table, { base, ours, theirs }, 'theirs');
    const fields = [
      ...conflicts.flatMap(({ path }) => path[0] ?? []),
      ...editedFields(result?.row.value, theirs.row.value),
    ];
    for (const field of fields.filter((name) => !found.has(name))) {
      const versions = { base: null, ours: fieldOf(ours.row.value, field), theirs: fieldOf(theirs.row.value, field) };
      const conflict = describeConflict('theirs', { kind: 'value', path: [field], versions, kept: 'theirs' });
      const companions = conflicts.find(({ path }) => path[0] === field)?.companions;
      found.set(field, {
        table: table.name,
        record_id: ours.row.id,
        ...conflict,
        file: theirs.path,
        ...(companions && { companions }),
      });
    }
  }
  return [...found.values()];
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
