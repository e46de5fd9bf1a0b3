import { fieldOf, textOf } from '../../merge/codec/json.js';
import { referencesIn } from '../../merge/references.js';
import type { JsonObject, JsonRecord } from '../../merge/types.js';
import { findRepeats, uniqueKey } from '../../merge/unique.js';
import type { Draft } from '../../sync/records/draft.js';
import { putLinked } from '../../sync/records/links/linked-writes.js';
import { type Declaration, emptyDeclaration, readDeclaration } from '../model/declaration.js';
import { ISSUES, userTablePath } from '../model/layout.js';
import { invalidField, notFound, ruleBroken } from '../text/errors.js';
import { atPlace } from '../text/records-input.js';

/**
 * Stores rows under their table's rules. These are checked last, so rows may name each other or swap values.
 * What broke a rule before this write, as after a merge, does not stop an edit of the row's other fields.
 */
export function storeRows(draft: Draft, table: string, rows: readonly { place?: string; value: JsonObject }[]): void {
  const declaration = readDeclaration(draft.base, table) ?? emptyDeclaration();
  const stored = rows.map(({ place, value }) => ({ place, record: atPlace(place, () => store(draft, table, value)) }));
  for (const { place, record } of stored) {
    const earlier = draft.base.find(table, record.id)?.row.value;
    atPlace(place, () => {
      checkRequired(declaration, record, earlier);
      checkReferences(draft, declaration, record, earlier);
    });
  }
  for (const fields of declaration.unique) {
    const isNew = (record: JsonRecord): boolean =>
      uniqueKey(record, fields) !== uniqueKey(draft.base.find(table, record.id)?.row.value, fields);
    refuseRepeats(draft, table, fields, isNew);
  }
}

export function refuseRepeats(
  draft: Draft,
  table: string,
  fields: readonly string[],
  counts: (record: JsonRecord) => boolean = () => true,
): void {
  const records = draft.rows(table).map(({ row }) => row.value);
  const [first, second] = findRepeats(records, fields).find((group) => group.some(counts)) ?? [];
  if (!first || !second) return;
  const values = fields.map((field) => textOf(fieldOf(first, field))).join(', ');
  throw ruleBroken(
    `${fields.join(', ')} must be UNIQUE in ${table}, but the rows ${first.id} and ${second.id} share "${values}".`,
    `Nothing was written. Run \`sl table get ${table} ${first.id}\` to see that row.`,
  );
}

function store(draft: Draft, table: string, record: JsonObject): JsonRecord {
  if (typeof record.id !== 'string' || record.id === '')
    throw invalidField('id', 'id must be a text that is not empty.');
  return putLinked(draft, table, userTablePath(table), record as JsonRecord);
}

function checkRequired({ columns }: Declaration, record: JsonRecord, earlier: JsonRecord | undefined): void {
  for (const [field, { not_null }] of columns) {
    const lacks = (row: JsonRecord): boolean => (fieldOf(row, field) ?? null) === null;
    if (not_null && lacks(record) && !(earlier && lacks(earlier)))
      throw ruleBroken(`${field} is NOT NULL, and has no value.`, 'Give it one. Nothing was written.');
  }
}

function checkReferences(
  draft: Draft,
  { references }: Declaration,
  record: JsonRecord,
  earlier: JsonRecord | undefined,
): void {
  for (const { field, table } of references) {
    const known = earlier ? referencesIn(earlier, field) : [];
    const unknown = referencesIn(record, field).find((id) => !known.includes(id) && !draft.find(table, id));
    if (unknown === undefined) continue;
    const [target, hint] =
      table === ISSUES
        ? ['an issue', "Give an issue's full id."]
        : [`a row of ${table}`, `\`sl table get ${table}\` lists the ids, and INSERT … RETURNING id gives a new one.`];
    throw notFound(`${field} refers to ${unknown}, which is not ${target}.`, `${hint} Nothing was written.`);
  }
}
