// Reads CREATE TABLE by letting SQLite run it in an empty database, and asking what it made.
import sqlite, { type Database } from 'node-sqlite3-wasm';
import { parseJson, textOf, withFields } from '../../merge/codec/json.js';
import { messageOf } from '../../merge/error.js';
import type { Reference } from '../../merge/table.js';
import { type Declaration, emptyDeclaration } from '../model/declaration.js';
import { ISSUES } from '../model/layout.js';
import type { Column } from '../model/table-types.js';
import { computeDefault } from '../tables/generated-values.js';
import { badSql, type SqlStatement } from './statement.js';

const EXAMPLE = 'Write out the columns, as in CREATE TABLE runs (id TEXT PRIMARY KEY, state TEXT).';

// A rule that was accepted and then not kept would be worse than a refusal.
const UNSUPPORTED = [
  [/ CHECK /, 'CHECK', 'Leave it out, and check the value in your program.'],
  [/ COLLATE /, 'COLLATE', 'Leave it out, and write COLLATE in the query.'],
  [/ AS /, 'AS', 'Declare plain columns, and fill them with INSERT … SELECT.'],
  [/ ON CONFLICT /, 'ON CONFLICT', 'Leave it out, and write ON CONFLICT in the INSERT.'],
  [/ DELETE (?:RESTRICT|SET DEFAULT) /, 'that ON DELETE', 'Write ON DELETE CASCADE or SET NULL, or leave it out.'],
] as const;

/** `tables` are the user's tables, whose names a reference may spell in any letter case. */
export function parseCreateTable(
  { text, tokens }: SqlStatement,
  tables: readonly string[],
): { name: string; declaration: Declaration } {
  const words = ` ${tokens.filter((token) => !/^['"`[]/.test(token)).join(' ')} `.toUpperCase();
  for (const [pattern, feature, hint] of UNSUPPORTED)
    if (pattern.test(words)) throw badSql(`CREATE TABLE does not support ${feature}.`, hint);
  const database = new sqlite.Database(':memory:');
  try {
    const name = create(database, text);
    const columns = readColumns(database, name);
    const references = readReferences(database, name, [ISSUES, name, ...tables]);
    const cleared = references.find(({ field, onDelete }) => onDelete === 'unlink' && columns.get(field)?.not_null);
    if (cleared) throw badSql(`${cleared.field} can't be both NOT NULL and SET NULL.`, 'Leave out one of them.');
    return { name, declaration: { ...emptyDeclaration(), columns, references, unique: readUnique(database, name) } };
  } finally {
    database.close();
  }
}

function create(database: Database, text: string): string {
  try {
    database.run(text);
  } catch (error) {
    throw badSql(`SQL error: ${messageOf(error)}.`, EXAMPLE);
  }
  const table = database.get("SELECT name FROM sqlite_schema WHERE type = 'table' AND name <> 'sqlite_sequence'");
  if (!table) throw badSql('A table of the ledger is never temporary.', EXAMPLE);
  return textOf(table.name);
}

function readColumns(database: Database, table: string): Map<string, Column> {
  const rows = database.all('SELECT * FROM pragma_table_info(?)', table);
  return new Map(
    rows.map(({ name, type, notnull, dflt_value, pk }): [string, Column] => {
      const field = fieldNamed(name);
      if (field === 'id') return [field, { type: 'TEXT' }];
      const rules = { type: textOf(type) || undefined, not_null: Boolean(notnull) || Boolean(pk) || undefined };
      return [field, withFields(readDefault(field, textOf(dflt_value)), rules)];
    }),
  );
}

function readDefault(field: string, sql: string): Column {
  if (/^(?:null)?$/i.test(sql)) return {};
  if (/^(?:true|false|-?(?:0|[1-9]\d*)(?:\.\d+)?)$/i.test(sql)) return { default: parseJson(sql.toLowerCase()) };
  if (/^'(?:[^']|'')*'$/.test(sql)) return { default: sql.slice(1, -1).replaceAll("''", "'") };
  // SQLite takes a word in double quotes, or in none, for text here.
  if (/^"[^"]*"$/.test(sql)) return { default: sql.slice(1, -1) };
  if (/^(?!current_)[a-z_]\w*$/i.test(sql)) return { default: sql };
  // One that can't be worked out is refused now, not at the first row.
  computeDefault(field, sql);
  return { default_sql: sql };
}

/** A primary key other than `id` is a unique rule, since every row has an `id` too. */
function readUnique(database: Database, table: string): string[][] {
  const names = (sql: string, of: string): string[] => database.all(sql, of).map(({ name }) => textOf(name));
  const key = names('SELECT name FROM pragma_table_info(?) WHERE pk ORDER BY pk', table);
  const rules = names("SELECT name FROM pragma_index_list(?) WHERE origin = 'u' ORDER BY seq DESC", table).map(
    (index) => names('SELECT name FROM pragma_index_info(?) ORDER BY seqno', index),
  );
  return [key, ...rules]
    .map((fields) => fields.map(fieldNamed))
    .filter((fields) => fields.length > 0 && fields.join() !== 'id');
}

function readReferences(database: Database, name: string, tables: readonly string[]): Reference[] {
  const keys = database.all('SELECT * FROM pragma_foreign_key_list(?) ORDER BY id DESC', name);
  return keys.map(({ table, from, to, seq, on_delete }) => {
    const target = textOf(table);
    if (seq !== 0 || fieldNamed(to ?? 'id') !== 'id')
      throw badSql('A foreign key must be one column that holds an id.', `Write REFERENCES ${target}(id).`);
    return {
      field: fieldNamed(from),
      table: tables.find((known) => known.toLowerCase() === target.toLowerCase()) ?? target,
      onDelete: on_delete === 'CASCADE' ? 'cascade' : on_delete === 'SET NULL' ? 'unlink' : undefined,
    };
  });
}

function fieldNamed(column: unknown): string {
  const name = textOf(column);
  return name.toLowerCase() === 'id' ? 'id' : name;
}
