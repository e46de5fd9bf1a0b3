// SQL over the ledger. Each statement gets a new SQLite database in memory, with the tables that it names.
import type { BindValues } from 'node-sqlite3-wasm';
import { resolveRevision } from '../../sync/history/revision.js';
import { openIssues } from '../issues/query/select.js';
import type { Project } from '../project/project.js';
import { ruleBroken } from '../text/errors.js';
import { fromCell, toCell } from './cells.js';
import { runCreates } from './create.js';
import { type LedgerDatabase, withDatabase } from './database.js';
import { builtInTables } from './sources.js';
import { badSql, checkStatement, isCreate, splitStatements } from './statement.js';
import type { SqlOptions, SqlResult } from './types.js';
import { readTable, writeBack } from './write-back.js';

/** Runs one statement. A write to a user's table runs again under the lock, so no other write slips in between. */
export async function runSql(project: Project, sql: string, { params, asOf }: SqlOptions = {}): Promise<SqlResult> {
  const values = bind(checkStatement(sql), params ?? []);
  const head = await project.head();
  const commit = asOf === undefined ? head.commit : resolveRevision(project.store, head, asOf);
  const source = { ...(await openIssues(project, asOf && commit)), commit };
  const statements = splitStatements(sql);
  if (statements.every(isCreate)) {
    refuseThePast(asOf);
    return project.write((draft) => runCreates(draft, source, statements));
  }
  const answer = withDatabase(source, (database) => database.prepare(sql) ?? execute(database, sql, values));
  if (typeof answer !== 'string') return answer;
  const builtIn = builtInTables(source.tree).get(answer);
  if (builtIn) throw ruleBroken(`SQL can't change the built-in table ${answer}.`, `Use ${builtIn.command}.`);
  refuseThePast(asOf);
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

function refuseThePast(asOf: string | undefined): void {
  if (asOf !== undefined) throw badSql("The past can't be changed.", 'Leave out --as-of.');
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
