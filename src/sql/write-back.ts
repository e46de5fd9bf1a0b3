// Takes what a statement did to a table in SQLite back into the ledger.
import { fieldOf, textOf, withFields } from '../../merge/codec/json.js';
import type { Json, JsonObject } from '../../merge/types.js';
import type { Draft } from '../../sync/records/draft.js';
import { deleteLinked, referrers } from '../../sync/records/links/linked-writes.js';
import { readDeclaration } from '../model/declaration.js';
import { storeRows } from '../tables/row-rules.js';
import { fromCell } from './cells.js';
import type { Cells, LedgerDatabase } from './database.js';
import { badSql, quoteName } from './statement.js';

export function readTable(database: LedgerDatabase, name: string): Map<number, Cells> {
  const { rows } = database.all(`SELECT _rowid_ AS "sl rowid", * FROM ${quoteName(name)} ORDER BY 1`);
  return new Map(rows.map((row) => [Number(row['sl rowid']), row]));
}

/** Only the cells that changed are converted, so every other value of a row stays exactly as it was. */
export function writeBack(database: LedgerDatabase, draft: Draft, name: string, before: Map<number, Cells>): void {
  const { records = [], fields = new Map<string, string>() } = database.loaded.get(name) ?? {};
  const after = readTable(database, name);
  const remaining = new Set([...after.values()].map(({ id }) => id));
  const gone = records.map(({ id }) => textOf(id)).filter((id) => !remaining.has(id));
  refuseNewIds(draft, name, before, after);
  const columns = readDeclaration(draft.base, name)?.columns;
  const examples = new Map(
    [...fields.values()].map((field) => [field, firstValue(records, field) ?? columns?.get(field)?.default]),
  );
  const rows = [...after].flatMap(([rowid, cells]) => {
    const original: JsonObject = records[rowid - 1] ?? {};
    const changed = [...fields].filter(([column]) => cells[column] !== (before.get(rowid)?.[column] ?? null));
    const values = changed.map(
      ([column, field]) =>
        [field, fromCell(cells[column] ?? null, fieldOf(original, field) ?? examples.get(field))] as const,
    );
    return values.length > 0 ? [{ value: withFields(original, Object.fromEntries(values)) }] : [];
  });
  for (const id of gone) draft.set(name, id, undefined);
  storeRows(draft, name, rows);
  deleteLinked(draft, name, gone);
}

function firstValue(records: readonly JsonObject[], field: string): Json | undefined {
  const holder = records.find((record) => (fieldOf(record, field) ?? null) !== null);
  return fieldOf(holder, field);
}

/** To the ledger a new id is a deletion and an addition, and the deletion would take the rows that refer to it. */
function refuseNewIds(draft: Draft, name: string, before: Map<number, Cells>, after: Map<number, Cells>): void {
  const replaced = [...before]
    .filter(([rowid, { id }]) => after.has(rowid) && after.get(rowid)?.id !== id)
    .map(([, { id }]) => textOf(id));
  const [referrer] = referrers(draft, draft.base, name, replaced);
  if (referrer)
    throw badSql(
      `The id ${referrer.half.to} can't change, since a row of ${referrer.source} refers to it.`,
      'Insert a row with the new id, point those rows at it, and delete the old one.',
    );
}
