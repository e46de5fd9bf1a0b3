import { breakCycles } from './cycles.js';
import { type LinkedTable, rejoinHalves, relink } from './links.js';
import { mergeRecord, type Outcome } from './record.js';
import { separateRecords, type Sides } from './reused-ids.js';
import type { Placed } from './table.js';
import type { Conflict, Rename, Strategy } from './types.js';

export interface MergeInput extends Sides {
  strategy: Strategy;
}

export interface MergeResult {
  /** What to change on their side to get the merged table. `undefined` deletes. */
  writes: Map<string, Placed | undefined>;
  outcomes: Map<string, Outcome>;
  conflicts: Conflict[];
  renamed: Rename[];
}

/** The three-way merge of a table, as our changes applied to their version. */
export function mergeChanges(input: MergeInput): MergeResult {
  const { table, theirs, strategy } = input;
  const { changes, renames } = separateRecords(input);
  const result: MergeResult = { writes: new Map(), outcomes: new Map(), conflicts: [], renamed: [] };
  for (const [id, { before, after }] of changes) {
    const current = theirs(id, (before ?? after)?.path);
    const merged = mergeRecord(table, { base: before, ours: after, theirs: current }, strategy);
    result.outcomes.set(id, merged.outcome);
    if (merged.result !== current) result.writes.set(id, merged.result);
    for (const conflict of merged.conflicts) result.conflicts.push(conflict);
  }
  const { writes } = result;
  const linked: LinkedTable = {
    table,
    strategy,
    writes,
    theirs,
    base: input.base,
    ours: (id, near) => (changes.has(id) ? changes.get(id)?.after : input.base(id, near)),
    merged: (id, near) => (writes.has(id) ? writes.get(id) : theirs(id, near)),
  };
  result.renamed = renames.filter(({ to }) => linked.merged(to));
  const survivors = [...changes.keys()].filter((id) => result.outcomes.get(id) === 'deleted-against-edited');
  relink(linked, survivors, (ids) => [
    ...input.mentioning(ids),
    ...[...changes.values()].flatMap(({ after }) => after?.row ?? []),
  ]);
  rejoinHalves(linked);
  result.conflicts = result.conflicts.concat(breakCycles(linked, [...writes.keys()]));
  return result;
}
