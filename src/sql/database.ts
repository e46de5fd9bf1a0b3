import sqlite, { type BindValues, type SQLiteValue, type Statement } from 'node-sqlite3-wasm';
import { fieldOf } from '../../merge/codec/json.js';
import { messageOf } from '../../merge/error.js';
import type { JsonObject } from '../../merge/types.js';
import { type Declaration, emptyDeclaration, readDeclaration } from '../model/declaration.js';
import { userTables } from '../tables/names.js';
import { newRowId } from '../tables/generated-values.js';
import { toCell } from './cells.js';
import { columnSql, fieldsOf, NEW_ID } from './columns.js';
import { type BuiltInTable, builtInTables, type SqlSource } from './sources.js';
import { badSql, hintFor, quoteName } from './statement.js';

export type Cells = Record<string, SQLiteValue>;

/** A table as it was loaded. Row n of the records has the rowid n + 1. */
interface LoadedTable {
  records: JsonObject[];
  /** The field that each column stands for. */
  fields: Map<string, string>;
}

const MAX_ROWS = 1_000_000;

/** An in-memory database that loads a table when a statement turns out to need it. */
export class LedgerDatabase {
  readonly loaded = new Map<string, LoadedTable>();
  readonly builtIn: Map<string, BuiltInTable>;
  readonly #database = new sqlite.Database(':memory:');
  readonly #names: string[];

  constructor(readonly source: SqlSource) {
    this.builtIn = builtInTables(source.tree);
    this.#names = [...this.builtIn.keys(), ...userTables(source.tree)];
    this.#database.function(NEW_ID, newRowId, { deterministic: false });
  }

  /** Loads what the statement needs, and returns the table that it would write to, if any. */
  prepare(sql: string): string | undefined {
    if (/sqlite_(?:master|schema)|pragma_/i.test(sql))
      for (const name of this.#names)
        this.#load(name, new RegExp(`(?:from|join)\\W+${name.replace(/\W/g, '.')}\\b`, 'i').test(sql));
    for (;;) {
      try {
        const program = this.#database.all(`EXPLAIN ${sql}`) as Cells[];
        const pages = program.flatMap(({ opcode, p1, p2, p3 }) =>
          opcode === 'OpenWrite' && p3 === 0 ? [p2] : opcode === 'Clear' ? [p1] : [],
        );
        return this.all('SELECT tbl_name, rootpage FROM sqlite_schema').rows.flatMap(({ tbl_name, rootpage }) =>
          pages.includes(rootpage) ? String(tbl_name) : [],
        )[0];
      } catch (error) {
        this.#supply(sql, messageOf(error));
      }
    }
  }

  all(sql: string, values?: BindValues): { columns: string[]; rows: Cells[] } {
    const statement = this.#database.prepare(sql);
    const columns = keepColumnsApart(statement);
    const rows: Cells[] = [];
    try {
      for (const row of statement.iterate(values))
        if (rows.push(row as Cells) > MAX_ROWS) throw new Error(`the result is over the limit of ${MAX_ROWS} rows`);
    } catch (error) {
      throw badSql(`SQL error: ${messageOf(error)}.`, hintFor(messageOf(error)));
    }
    statement.finalize();
    return { columns, rows };
  }

  close(): void {
    this.#database.close();
  }

  /** SQLite names what it misses: a table to load, or a new field that a write gives a user's table. */
  #supply(sql: string, message: string): void {
    const missing = /^no such table: (?:main\.)?(.+)$/.exec(message)?.[1]?.toLowerCase();
    const name = this.#names.find((known) => known.toLowerCase() === missing && !this.loaded.has(known));
    if (name !== undefined) {
      this.#load(name, true);
      return;
    }
    const [, inserted, updated = ''] = /has no column named (\w+)$|^no such column: (\w+)$/.exec(message) ?? [];
    const field =
      inserted ??
      (updated && new RegExp(`^\\s*update\\b[^]*(?:\\bset|,)\\s*${updated}\\s*=`, 'i').test(sql) ? updated : undefined);
    const [target, table] = [...this.loaded][0] ?? [];
    if (field === undefined || target === undefined || !table || table.fields.has(field)) {
      throw badSql(
        `SQL error: ${message}.`,
        missing === undefined
          ? hintFor(message)
          : `The tables are: ${this.#names.join(', ')}. CREATE TABLE or \`sl table put\` makes a new one.`,
      );
    }
    table.fields.set(field, field);
    this.#database.exec(`ALTER TABLE ${quoteName(target)} ADD COLUMN ${quoteName(field)}`);
  }

  #load(name: string, withRows: boolean): void {
    const builtIn = this.builtIn.get(name);
    const ownRows = (): JsonObject[] => [...this.source.tree.rows(name)].map(({ row }) => row.value);
    const records = builtIn && !withRows ? [] : (builtIn?.rows(this.source) ?? ownRows());
    const declaration = readDeclaration(this.source.tree, name) ?? emptyDeclaration();
    const names = builtIn?.columns ?? fieldsOf(declaration, records);
    const columns = uniqueNames(
      names.map((field) => field.replaceAll('\0', '')),
      (column) => column.toLowerCase(),
    );
    this.loaded.set(name, {
      records,
      fields: new Map(columns.map((column, index) => [column, names[index] ?? column])),
    });
    const declared = columns.map((column, index) =>
      builtIn ? quoteName(column) : `${quoteName(column)} ${columnSql(declaration, names[index] ?? column)}`,
    );
    try {
      // Unlike `exec`, `run` stops after one statement, whatever a teammate's definition holds.
      this.#database.run(`CREATE TABLE ${quoteName(name)} (${declared.join(', ')})`);
      this.#database.exec('BEGIN');
    } catch (error) {
      throw badSql(`The table ${name} can't be loaded: ${messageOf(error)}.`);
    }
    const insert = this.#database.prepare(
      `INSERT INTO ${quoteName(name)} VALUES (${columns.map(() => '?').join(', ')})`,
    );
    for (const record of records) insert.run(names.map((field) => toCell(fieldOf(record, field))));
    insert.finalize();
    // Joins go by these, and SQLite makes no index of its own for a correlated subquery.
    const keys = builtIn
      ? columns.filter((column) => ['id', 'issue_id', 'depends_on_id', 'record_id'].includes(column))
      : [];
    this.#database.exec(
      [...keys.map((key) => `CREATE INDEX ${quoteName(`${name} by ${key}`)} ON ${name} (${key})`), 'COMMIT'].join(';'),
    );
    if (!builtIn) this.#indexUnique(name, declaration);
  }

  /** ON CONFLICT and OR IGNORE need these. Rows that break a rule already, after a merge, must still be readable. */
  #indexUnique(name: string, { unique }: Declaration): void {
    const columnOf = new Map([...(this.loaded.get(name)?.fields ?? [])].map(([column, field]) => [field, column]));
    for (const [position, fields] of unique.entries()) {
      const columns = fields.map((field) => quoteName(columnOf.get(field) ?? field)).join(', ');
      const index = quoteName(`${name} unique ${position + 1}`);
      try {
        this.#database.run(`CREATE UNIQUE INDEX ${index} ON ${quoteName(name)} (${columns})`);
      } catch (error) {
        if (!messageOf(error).startsWith('UNIQUE constraint failed')) throw error;
      }
    }
  }
}

export function withDatabase<T>(source: SqlSource, work: (database: LedgerDatabase) => T): T {
  const database = new LedgerDatabase(source);
  try {
    return work(database);
  } finally {
    database.close();
  }
}

/** The driver keys a row by column name, so the second `id` of a join would replace the first. It offers no public way to rename. */
function keepColumnsApart(statement: Statement): string[] {
  const internal = statement as unknown as Record<'_getColumnNames', () => string[]>;
  const columns = uniqueNames(internal['_getColumnNames'](), (name) => name);
  internal['_getColumnNames'] = () => columns;
  return columns;
}

function uniqueNames(names: string[], fold: (name: string) => string): string[] {
  const taken = new Set<string>();
  return names.map((name) => {
    let unique = name;
    for (let count = 2; taken.has(fold(unique)); count++) unique = `${name}_${count}`;
    taken.add(fold(unique));
    return unique;
  });
}
