// Two clones can each keep a unique rule and still break it together: both add a run for one issue. The merge keeps
// both rows, with the rows that refer to them, and stores a conflict. Choosing a side deletes the other side's row.
import { isObject } from '../../../merge/codec/json.js';
import { editedFields } from '../../../merge/equality.js';
import { otherSide } from '../../../merge/fields/context.js';
import type { Conflict, JsonRecord, Side, Strategy } from '../../../merge/types.js';
import { findRepeats, uniqueKey } from '../../../merge/unique.js';
import { DEFINITIONS } from '../bookkeeping.js';
import { Draft } from '../draft.js';
import { putLinked } from '../links/linked-writes.js';
import type { Tree } from '../tree.js';

type Sides = Record<Side, Tree> & { strategy: Strategy };

/** A conflict for each pair of rows that breaks a rule in the merged draft, and broke it on neither side. */
export function uniqueConflicts(sides: Sides, merged: Draft): Conflict[] {
  const definitions = withMergedDefinitions(merged);
  const mayHaveNewRules = definitions !== merged.base;
  const tables = new Set([...merged.changes.keys(), ...(mayHaveNewRules ? merged.base.tables : [])]);
  return [...tables].flatMap((table) => {
    const rules = definitions.define(table).unique ?? [];
    const conflicts = rules.flatMap((fields) => conflictsOfRule(sides, merged, table, fields));
    // One pair may break several rules, and takes one decision.
    return [...new Map(conflicts.map((conflict) => [idsOf(conflict), conflict])).values()];
  });
}

/** Leaves one side's row standing. Call `unlinkDeleted` afterwards. */
export function keepOneRow(draft: Draft, conflict: Conflict, side: Side): void {
  const { table, file } = conflict;
  const [winner, loser] = [rowOf(conflict, side), rowOf(conflict, otherSide(side))];
  if (loser) draft.set(table, loser.id, undefined);
  if (winner && !draft.find(table, winner.id)) putLinked(draft, table, file, winner);
}

/** Whether keeping that side would delete a row although either has changed since, or undo a deletion. */
export function undoesLaterChange(tree: Tree, conflict: Conflict, side: Side): boolean {
  const [winner, loser] = [side, otherSide(side)].map((each) => {
    const then = rowOf(conflict, each);
    const now = then && tree.find(conflict.table, then.id)?.row.value;
    return now && { isEdited: editedFields(then, now).length > 0 };
  });
  return !winner || (loser !== undefined && (winner.isEdited || loser.isEdited));
}

export function rowOf(conflict: Conflict, side: Side): JsonRecord | undefined {
  const row = conflict[side];
  return isObject(row) && typeof row.id === 'string' ? (row as JsonRecord) : undefined;
}

function idsOf(conflict: Conflict): string {
  return JSON.stringify([conflict.record_id, rowOf(conflict, 'theirs')?.id]);
}

function withMergedDefinitions(merged: Draft): Tree {
  const draft = new Draft(merged.base);
  for (const [id, { after }] of merged.changes.get(DEFINITIONS) ?? []) draft.set(DEFINITIONS, id, after);
  return draft.toTree();
}

function conflictsOfRule(sides: Sides, merged: Draft, table: string, fields: readonly string[]): Conflict[] {
  const rows = merged.rows(table);
  const file = rows[0]?.path;
  if (file === undefined) return [];
  const holds = (tree: Tree, record: JsonRecord): boolean =>
    uniqueKey(tree.find(table, record.id)?.row.value, fields) === uniqueKey(record, fields);
  const bound = [sides.ours, sides.theirs].filter((tree) =>
    tree.define(table).unique?.some((rule) => rule.join() === fields.join()),
  );
  const records = rows.map(({ row }) => row.value);
  return findRepeats(records, fields).flatMap((group) => {
    const theirs = group.find((record) => holds(sides.theirs, record)) ?? group[0];
    if (!theirs) return [];
    const isKnown = (record: JsonRecord): boolean => bound.some((tree) => holds(tree, record) && holds(tree, theirs));
    return group
      .filter((record) => record !== theirs && !isKnown(record))
      .map((ours) => ({
        table,
        record_id: ours.id,
        field: null,
        path: [],
        kind: 'unique',
        unique: [...fields],
        base: null,
        ours,
        theirs,
        kept: sides.strategy === 'manual' ? null : 'ours',
        file,
      }));
  });
}
