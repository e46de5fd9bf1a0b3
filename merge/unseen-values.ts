import { fieldOf } from './codec/json.js';
import { editedFields } from './equality.js';
import { closingFields, companionsOf } from './fields/closing.js';
import { describeConflict } from './fields/context.js';
import { mergeRecord } from './record.js';
import type { Placed, TableDefinition } from './table.js';
import type { Conflict, Side } from './types.js';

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
  return withOneForClosing(table, [...found.values()], { ours, theirs });
}

/** A state is decided together with the time and reason of closing, or an open record could keep its closing time. */
function withOneForClosing({ closing }: TableDefinition, found: Conflict[], sides: Record<Side, Placed>): Conflict[] {
  const names = closingFields(closing);
  const ofClosing = found.filter(({ path }) => names.includes(path[0] ?? ''));
  const ofState = ofClosing.find(({ path }) => path[0] === closing?.state);
  if (!closing || !ofState || ofClosing.length === 1) return found;
  const companions = companionsOf(closing, { ours: sides.ours.row.value, theirs: sides.theirs.row.value });
  return [...found.filter((conflict) => !ofClosing.includes(conflict)), { ...ofState, companions }];
}
