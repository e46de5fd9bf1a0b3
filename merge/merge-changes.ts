// merge/ reads and writes JSONL, and merges three versions of a table: the base, ours and theirs. It touches no file,
// clock or git, and learns what a field means from a `TableDefinition`. A merge starts here, and goes down through
// record.ts to fields/.
import { breakCycles } from './cycles.js';
import { type MergedTable, rejoinHalves, relink, relinkRenamed, withWrites, type Writes } from './link-repairs.js';
import { mergeRecord, type Outcome } from './record.js';
import { separateRecords, type TableToMerge } from './reused-ids.js';
import type { Conflict, Rename, Strategy } from './types.js';

export interface MergeInput extends TableToMerge {
  strategy: Strategy;
}

export interface MergeResult {
  /** What to change on their side to get the merged table. */
  writes: Writes;
  outcomes: Map<string, Outcome>;
  conflicts: Conflict[];
  renamed: Rename[];
}

/** The three-way merge of a table, as our changes applied to their version. */
export function mergeChanges(input: MergeInput): MergeResult {
  const { table, base, theirs, strategy } = input;
  const { changes, renames } = separateRecords(input);

  const writes: Writes = new Map();
  const outcomes = new Map<string, Outcome>();
  const conflicts: Conflict[] = [];
  for (const [id, { before, after }] of changes) {
    const current = theirs(id, (before ?? after)?.path);
    const record = mergeRecord(table, { base: before, ours: after, theirs: current }, strategy);
    outcomes.set(id, record.outcome);
    if (record.result !== current) writes.set(id, record.result);
    for (const conflict of record.conflicts) conflicts.push(conflict);
  }

  const merged: MergedTable = {
    ...withWrites(table, theirs, writes),
    base,
    ours: (id, near) => (changes.has(id) ? changes.get(id)?.after : base(id, near)),
    theirs,
  };
  const survivors = [...changes.keys()].filter((id) => outcomes.get(id) === 'deleted-against-edited');
  relink(merged, survivors, (ids) => [
    ...input.mentioning(ids),
    ...[...changes.values()].flatMap(({ after }) => after?.row ?? []),
  ]);
  rejoinHalves(merged, writes);
  relinkRenamed(merged, renames);
  const cycles = breakCycles(merged, [...writes.keys()], strategy);

  const renamed = renames.filter(({ to }) => merged.find(to));
  return { writes, outcomes, conflicts: [...conflicts, ...cycles], renamed };
}
