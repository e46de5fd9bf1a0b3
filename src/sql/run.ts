// SQL over the ledger. Each statement gets a new SQLite database in memory, with the tables that it names.
import type { BindValues } from 'node-sqlite3-wasm';
import { fieldOf, textOf, withFields } from '../../merge/codec/json.js';
import { LedgerError } from '../../merge/error.js';
import type { JsonObject } from '../../merge/types.js';
import { resolveRevision } from '../../sync/history/revision.js';
import type { Draft } from '../../sync/records/draft.js';
import { openIssues } from '../issues/list.js';
import type { Project } from '../project/project.js';
import { putRow } from '../tables/tables.js';
import { fromCell, toCell } from './cells.js';
import { type Cells, LedgerDatabase } from './database.js';
import { BUILT_IN_TABLES, type SqlSource } from './sources.js';
import { badSql, checkStatement, quoteName } from './statement.js';
import type { SqlOptions, SqlResult } from './types.js';

/** Runs one statement. A write to a user's table runs again under the lock, so no other write slips in between. */
export async function runSql(project: Project, sql: string, { params, asOf }: SqlOptions = {}): Promise<SqlResult> {
  const values = bind(checkStatement(sql), params ?? []);
  const head = await project.head();
  const commit = asOf === undefined ? head.commit : resolveRevision(project.store, head, asOf);
  const source = { ...(await openIssues(project, asOf && commit)), commit };
  const answer = withDatabase(source, (database) => database.prepare(sql) ?? execute(database, sql, values));
  if (typeof answer !== 'string') return answer;
  const builtIn = BUILT_IN_TABLES.get(answer);
  if (builtIn)
    throw new LedgerError('RULE_BROKEN', `SQL can't change the built-in table ${answer}.`, `Use ${builtIn.command}.`);
  if (asOf !== undefined) throw badSql("The past can't be changed.", 'Leave out --as-of.');
  return project.write((draft) =>
    withDatabase({ ...source, tree: draft.base }, (database) => {
      database.prepare(sql);
      const before = readTable(database, answer);
      const result = execute(database, sql, values);
      writeBack(database, draft, answer, before);
      const changes = draft.changes.get(answer)?.size ?? 0;
      return {
        subject: `Change ${changes === 1 ? '1 row' : `${changes} rows`} of ${answer} by SQL`,
        value: { ...result, changes },
      };
    }),
  );
}

function withDatabase<T>(source: SqlSource, work: (database: LedgerDatabase) => T): T {
  const database = new LedgerDatabase(source);
  try {
    return work(database);
  } finally {
    database.close();
  }
}

function execute(database: LedgerDatabase, sql: string, values: BindValues): SqlResult {
  const { columns, rows } = database.all(sql, values);
  return {
    columns,
    rows: rows.map((row) => Object.fromEntries(columns.map((column) => [column, fromCell(row[column] ?? null)]))),
    changes: null,
  };
}

/** SQLite takes a parameter that was left out for NULL, which would make a query quietly wrong. */
function bind(wanted: string[], params: NonNullable<SqlOptions['params']>): BindValues {
  const hint = 'Give --param VALUE for each ?, or --param name=VALUE for each :name.';
  if (Array.isArray(params)) {
    const count = wanted.filter((name) => name === '?').length + new Set(wanted.filter((name) => name !== '?')).size;
    if (count !== params.length)
      throw badSql(`The statement has ${count} parameters, and ${params.length} were given.`, hint);
    return params.map(toCell);
  }
  const entries = wanted.map((name) => {
    const key = [name, name.slice(1)].find((spelling) => Object.hasOwn(params, spelling));
    if (key === undefined) throw badSql(`The parameter ${name} has no value.`, hint);
    return [name, toCell(params[key])] as const;
  });
  return Object.fromEntries(entries);
}

function readTable(database: LedgerDatabase, name: string): Map<number, Cells> {
  const { rows } = database.all(`SELECT _rowid_ AS "sl rowid", * FROM ${quoteName(name)} ORDER BY 1`);
  return new Map(rows.map((row) => [Number(row['sl rowid']), row]));
}

/** Only the cells that changed are converted, so every other value of a row stays exactly as it was. */
function writeBack(database: LedgerDatabase, draft: Draft, name: string, before: Map<number, Cells>): void {
  const { records = [], fields = new Map<string, string>() } = database.loaded.get(name) ?? {};
  const after = readTable(database, name);
  const remaining = new Set([...after.values()].map(({ id }) => id));
  for (const { id } of records) if (!remaining.has(textOf(id))) draft.set(name, textOf(id), undefined);
  const examples = new Map(
    [...fields.values()].map((field) => [
      field,
      fieldOf(
        records.find((record) => (fieldOf(record, field) ?? null) !== null),
        field,
      ),
    ]),
  );
  for (const [rowid, cells] of after) {
    const original: JsonObject = records[rowid - 1] ?? {};
    const changed = [...fields].filter(([column]) => cells[column] !== (before.get(rowid)?.[column] ?? null));
    const values = changed.map(
      ([column, field]) =>
        [field, fromCell(cells[column] ?? null, fieldOf(original, field) ?? examples.get(field))] as const,
    );
    if (values.length > 0) putRow(draft, name, withFields(original, Object.fromEntries(values)));
  }
}
