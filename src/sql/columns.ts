// How a user's table looks to SQLite.
import type { Json, JsonObject } from '../../merge/types.js';
import { type Declaration, hasShape } from '../model/declaration.js';
import { toCell } from './cells.js';
import { quoteName } from './statement.js';

/** The SQL function that gives a row its id. */
export const NEW_ID = 'sl_new_id';

/** The declared fields in their order, then those that only rows have. */
export function fieldsOf(declaration: Declaration, records: readonly JsonObject[]): string[] {
  const { columns, unique, references, sets, texts } = declaration;
  const topLevel = [...references.map(({ field }) => field), ...sets, ...texts].filter((field) => !field.includes('.'));
  const named = hasShape(declaration) || records.length === 0 ? [...columns.keys(), ...unique.flat(), ...topLevel] : [];
  const held = records.flatMap((record) => Object.keys(record));
  return [...new Set([...(columns.has('id') ? [] : ['id']), ...named, ...held])];
}

/** What follows a column's name in CREATE TABLE. NOT NULL is checked on storing, so a row that lacks a value loads. */
export function columnSql(declaration: Declaration, field: string): string {
  const isDeclared = hasShape(declaration);
  // With REPLACE, a NULL asks for a new id, as it does in an INTEGER PRIMARY KEY.
  if (field === 'id')
    return `TEXT PRIMARY KEY NOT NULL ${isDeclared ? 'ON CONFLICT REPLACE' : ''} DEFAULT (${NEW_ID}())`;
  const column = declaration.columns.get(field);
  const holdsIds = isDeclared && declaration.references.some((reference) => reference.field === field);
  const type = holdsIds ? 'TEXT' : column?.type;
  const value = column?.default_sql ?? (column?.default === undefined ? undefined : toLiteral(column.default));
  return `${type === undefined ? '' : quoteName(type)} ${value === undefined ? '' : `DEFAULT (${value})`}`;
}

function toLiteral(value: Json): string {
  const cell = toCell(value);
  return typeof cell === 'string' ? `'${cell.replaceAll("'", "''")}'` : String(cell);
}
