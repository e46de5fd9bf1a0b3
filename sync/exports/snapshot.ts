import { fieldOf } from '../../merge/codec/json.js';
import type { Row } from '../../merge/codec/row.js';
import { editedFields, sameRow, sameValue } from '../../merge/equality.js';
import { areDistinct, findClashes } from '../../merge/id-clash.js';
import { compareAge } from '../../merge/instant.js';
import type { Placed, TableDefinition } from '../../merge/table.js';
import type { Conflict, Json, Side } from '../../merge/types.js';
import { duplicateConflict, isStoredValue, wholeRecordConflict } from '../records/conflicts.js';
import { compareWithDeleted, deletionOf } from '../records/tombstones.js';
import { readVersion } from './git-versions.js';
import type { Reading } from './reading.js';
import type { Edit, Judgement, Standing, Step, StepTarget } from './step.js';

/** The rows that have no base: all of a file that is new, and those of git's versions that the ledger never had. */
export function snapshotStep(target: StepTarget, readings: readonly Reading[]): Step {
  const missing = new Set(readings.flatMap(({ table, missing: ids }) => ids.map((id) => `${table}/${id}`)));
  const edits = readings.flatMap((reading) => {
    const { base, table, path, file } = reading;
    const moveless = [...file.rows.values()].filter(({ id }) => !missing.has(`${table}/${id}`));
    const rows = base === 'none' ? moveless.map((row) => ({ path, row })) : [];
    return [...newInGit(target, reading), ...rows].map((after): Edit => ({
      table,
      id: after.row.id,
      before: undefined,
      after,
    }));
  });
  const findings = readings.flatMap(({ table, path, file }) =>
    file.duplicates
      .filter((lost) => !sameRow(lost, file.rows.get(lost.id)))
      .map((lost) => duplicateConflict(table, path, lost.value, file.rows.get(lost.id)?.value)),
  );
  return { source: 'snapshot', edits, findings, files: new Map(readings.map(({ path, file }) => [path, file])) };
}

function newInGit({ store, past, currentTree }: StepTarget, { table, path, file, unseen }: Reading): Placed[] {
  const tree = currentTree();
  const definition = tree.define(table);
  const firsts = new Map<string, Row>();
  // The committed version comes first, and what is staged is an edit to it.
  for (const { blob } of unseen)
    for (const [id, row] of readVersion(store, blob, file).rows) if (!firsts.has(id)) firsts.set(id, row);
  const additions = new Map([...firsts].map(([id, row]) => [id, { before: undefined, after: { path, row } }]));
  const renames = findClashes(definition, additions, tree.finder(table));
  const knownByOtherId = new Set(renames.filter(({ to }) => tree.find(table, to)).map(({ from }) => from));
  return [...firsts.values()]
    .filter((row) => {
      if (knownByOtherId.has(row.id)) return false;
      const current = tree.find(table, row.id, path);
      if (current) return areDistinct(definition, current.row, row);
      return past.changesTo(definition, row, [path]).length === 0;
    })
    .map((row) => ({ path, row }));
}

/** With no base, only ids that the ledger never had and newer records are taken in. Nothing that loses is dropped. */
export function judgeWithoutBase(standing: Standing, after: Placed): Judgement {
  const { current } = standing;
  if (!current) return judgeUnknown(standing, after);
  const age = compareAge(after.row.value, current.row.value);
  const changes = standing.changes();
  const first = changes[0]?.after?.row.value;
  if (first && compareAge(after.row.value, first) < 0) return { isLeftOut: true };
  const findings = editedFields(after.row.value, current.row.value).flatMap((field): Conflict[] => {
    const valueIn = (version: Placed | undefined): Json => fieldOf(version?.row.value, field) ?? null;
    const conflict = (kept: Side): Conflict =>
      conflictWithoutBase(standing.table, field, { ours: after, theirs: current }, kept);
    if (age > 0) {
      // The writer may never have seen an edit that was made in the ledger.
      const setting = changes.findLast((change) => !sameValue(valueIn(change.before), valueIn(change.after)));
      return setting?.before && setting.source !== 'snapshot' ? [conflict('ours')] : [];
    }
    const isHeld =
      changes.some((change) => change.after && sameValue(valueIn(change.after), valueIn(after))) ||
      isStoredValue(standing.tree, after.row.id, valueIn(after));
    return isHeld ? [] : [conflict('theirs')];
  });
  return age > 0 ? { change: { before: current, after }, findings } : { findings, isLeftOut: true };
}

/** For a value of which nothing shows whether its writer had seen the ledger's. */
export function conflictWithoutBase(
  table: TableDefinition,
  field: string,
  { ours, theirs }: Record<Side, Placed>,
  kept: Side,
): Conflict {
  return {
    table: table.name,
    record_id: ours.row.id,
    field,
    path: [field],
    kind: 'snapshot',
    base: null,
    ours: fieldOf(ours.row.value, field) ?? null,
    theirs: fieldOf(theirs.row.value, field) ?? null,
    kept,
    file: theirs.path,
  };
}

function judgeUnknown({ tree, table, changes }: Standing, after: Placed): Judgement {
  const { value } = after.row;
  const addition = { change: { before: undefined, after } };
  const formerId = typeof value.renamed_from === 'string' ? value.renamed_from : value.id;
  const tombstone = deletionOf(tree, table.name, value) ?? deletionOf(tree, table.name, { ...value, id: formerId });
  // A deletion that was pushed with plain git has no tombstone, but the history remembers it.
  const deleted = tombstone ? undefined : changes().at(-1)?.before?.row.value;
  if (!tombstone && !deleted) return addition;
  const isEditedSince = tombstone
    ? compareWithDeleted(value, tombstone) === 'edited-since'
    : compareAge(value, deleted ?? value) > 0;
  return isEditedSince ? { ...addition, findings: [restoration(table.name, after)] } : { isLeftOut: true };
}

/** The conflict for a deleted record that comes back because it was edited elsewhere. */
function restoration(table: string, { path, row }: Placed): Conflict {
  return wholeRecordConflict({
    table,
    record_id: row.id,
    file: path,
    kind: 'delete-edit',
    ours: row.value,
    theirs: null,
    kept: 'ours',
  });
}
