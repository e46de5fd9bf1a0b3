import { editedFields } from '../../merge/equality.js';
import { areDistinct } from '../../merge/id-clash.js';
import { mergeRecord } from '../../merge/record.js';
import { FILE_TABLE } from '../combine/unknown-files.js';
import { activeTombstone } from '../records/tombstones.js';
import { diffTrees, listChanges, summarize, type TableChange } from '../records/tree-diff.js';
import type { UnseenValues } from '../records/types.js';
import { recordPast, replacedFiles, type RewrittenSides } from './rewritten-sides.js';

/**
 * We set a priority to 0 and sync. The remote is rewound, a teammate sets it to 3, and the history is squashed.
 * That looks just like a teammate who saw our 0 and changed it. This finds such values.
 */
export function findUnseenValues(sides: RewrittenSides): UnseenValues[] {
  const records = listChanges(diffTrees(sides.ours, sides.theirs)).flatMap((change) => {
    const { table, id, title } = summarize(change);
    const fields = unseenFields(sides, change);
    return fields.length > 0 ? { table, id, title, fields } : [];
  });
  const files = replacedFiles(sides);
  return [...records, ...files.map(({ path }) => ({ table: FILE_TABLE, id: path, title: '', fields: [] }))];
}

/** Our edits that their record would lack, had they started from one of our earlier versions. */
function unseenFields(sides: RewrittenSides, { table, id, before: ours, after }: TableChange): string[] {
  if (!ours) return [];
  const definition = sides.ours.define(table);
  const theirs = after && !areDistinct(definition, ours.row, after.row) ? after : undefined;
  const past = recordPast(sides, table, ours, (after ?? ours).path);
  const wasDeletedAsItIs = activeTombstone(sides.theirs, table, id)?.record_updated_at === ours.row.value.updated_at;
  if (past.common || (!theirs && wasDeletedAsItIs)) return [];
  if (past.hasGaps) return editedFields(ours.row.value, theirs?.row.value).filter((field) => field !== 'id');
  const fields = past.ours.flatMap((base) => {
    if (!theirs) return editedFields(base.row.value, ours.row.value);
    const { result, conflicts } = mergeRecord(definition, { base, ours, theirs }, 'theirs');
    return [...conflicts.flatMap(({ path }) => path[0] ?? []), ...editedFields(result?.row.value, theirs.row.value)];
  });
  return [...new Set(fields)];
}
