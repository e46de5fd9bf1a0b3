import { areDistinct, findClashes, follower, followRenames } from './id-clash.js';
import { isEdited } from './record.js';
import type { Change, FindRecord, Mentioning, TableDefinition } from './table.js';
import type { Rename } from './types.js';

export interface TableToMerge {
  table: TableDefinition;
  /** What our side changed since the base. Nothing else is looked at, but for following links. */
  changes: ReadonlyMap<string, Change>;
  base: FindRecord;
  theirs: FindRecord;
  /** Looks in their version and in the base. */
  mentioning: Mentioning;
  /** Renames in tables that this one refers to. */
  renamed?: readonly Rename[];
}

type Separated = Pick<TableToMerge, 'changes'> & { renames: Rename[] };

/** Our changes under ids that name the same record on both sides, so that no edit lands on another record. */
export function separateRecords(input: TableToMerge): Separated {
  const split = splitReplacements({ ...input, changes: withoutReplacedBases(input) });
  const clashes = findClashes(input.table, split.changes, input.theirs);
  const changes = withReferrers({ ...input, changes: split.changes }, clashes);
  return {
    changes: followRenames(input.table, changes, [...(input.renamed ?? []), ...clashes]),
    renames: [...split.renames, ...clashes],
  };
}

/** Whether both sides gave the id to the same new record. What the base has under it is then no version of theirs. */
export function isReplacedAlike(table: TableDefinition, { before, after }: Change, theirs: FindRecord): boolean {
  if (!before || !after || !areDistinct(table, before.row, after.row)) return false;
  const holder = theirs(after.row.id, after.path)?.row;
  return holder !== undefined && areDistinct(table, before.row, holder) && !areDistinct(table, after.row, holder);
}

function withoutReplacedBases({ table, changes, theirs }: TableToMerge): TableToMerge['changes'] {
  const replaced = [...changes].filter(([, change]) => isReplacedAlike(table, change, theirs));
  if (replaced.length === 0) return changes;
  return new Map([...changes, ...replaced.map(([id, { after }]) => [id, { before: undefined, after }] as const)]);
}

/** Where we gave an id to another record and they changed what it names, ours is a deletion and an addition. */
function splitReplacements({ table, changes, theirs }: TableToMerge): Separated {
  const additions = new Map<string, Change>();
  for (const [id, { before, after }] of changes) {
    if (!before || !after) continue;
    const holder = theirs(id, before.path);
    if (holder && isEdited(table, before, holder) && areDistinct(table, before.row, after.row))
      additions.set(id, { before: undefined, after });
  }
  const renames = findClashes(table, additions, theirs);
  if (renames.length === 0) return { changes, renames };
  // In the base the id still means the old record, so only our versions follow.
  const follow = follower(table, renames);
  const split = new Map([...changes].map(([id, { before, after }]) => [id, { before, after: follow(after) }]));
  for (const { from, to } of renames) {
    split.set(to, { before: undefined, after: split.get(from)?.after });
    split.set(from, { before: changes.get(from)?.before, after: undefined });
  }
  return { changes: split, renames };
}

/** Records that we left alone follow a rename too, or the links that their deletion took could not come back. */
function withReferrers(
  { table, changes, base, mentioning }: TableToMerge,
  clashes: readonly Rename[],
): TableToMerge['changes'] {
  const ids = clashes.map(({ from }) => from).filter((id) => changes.get(id)?.before);
  if (ids.length === 0) return changes;
  const [result, follow] = [new Map(changes), follower(table, clashes)];
  for (const { id } of mentioning(ids)) {
    const placed = result.has(id) ? undefined : base(id);
    if (placed && !placed.row.fault() && follow(placed) !== placed) result.set(id, { before: placed, after: placed });
  }
  return result;
}
