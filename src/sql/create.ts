// CREATE TABLE and CREATE INDEX become a table's definition.
import { textOf } from '../../merge/codec/json.js';
import type { Draft, Written } from '../../sync/records/draft.js';
import { emptyDeclaration, readDeclaration } from '../model/declaration.js';
import { declare } from '../tables/define.js';
import { userTables } from '../tables/names.js';
import { parseCreateTable } from './create-table.js';
import { type LedgerDatabase, withDatabase } from './database.js';
import type { SqlSource } from './sources.js';
import { badSql, type SqlStatement } from './statement.js';
import type { SqlResult } from './types.js';

/** A whole schema is one commit, or none. */
export function runCreates(draft: Draft, source: SqlSource, statements: readonly SqlStatement[]): Written<SqlResult> {
  const outcomes = statements.map((statement) => runCreate(draft, { ...source, tree: draft.toTree() }, statement));
  const defined = [...new Set(outcomes.flatMap(({ table }) => table ?? []))];
  const summary = [...new Set(outcomes.map(({ words }) => words))].join('\n');
  return {
    subject: defined.length === 1 ? `Define the table ${defined[0]}` : `Define ${defined.length} tables`,
    value: { columns: [], rows: [], changes: 0, summary },
  };
}

interface Outcome {
  /** The table whose definition changed. */
  table?: string;
  words: string;
}

function runCreate(draft: Draft, source: SqlSource, statement: SqlStatement): Outcome {
  const start = statement.tokens.slice(0, 5).join(' ');
  if (/^create table /i.test(start)) return createTable(draft, source, statement, / if not exists$/i.test(start));
  if (/^create (?:unique )?index /i.test(start))
    return withDatabase(source, (database) => createIndex(draft, database, statement));
  throw badSql(
    'Only CREATE TABLE and CREATE INDEX are supported.',
    'For a view or a temporary table, write WITH name AS (…) in the query.',
  );
}

function createTable(draft: Draft, { tree }: SqlSource, statement: SqlStatement, mayExist: boolean): Outcome {
  const tables = userTables(tree);
  const { name, declaration } = parseCreateTable(statement, tables);
  const existing = tables.find((table) => table.toLowerCase() === name.toLowerCase());
  if (existing !== undefined) {
    if (mayExist) return { words: `The table ${existing} exists already, and stays as it is.` };
    throw badSql(
      `The table ${existing} exists already.`,
      `Write CREATE TABLE IF NOT EXISTS, or change it with \`sl table define ${existing}\`.`,
    );
  }
  declare(draft, tree, name, declaration);
  return { table: name, words: `Created the table ${name}.` };
}

/** SQLite runs it first, and so finds a wrong name, or rows that are not unique. */
function createIndex(draft: Draft, database: LedgerDatabase, { text, tokens }: SqlStatement): Outcome {
  database.prepare(text);
  database.all(text);
  if (tokens[1]?.toLowerCase() !== 'unique')
    return { words: 'Accepted. The ledger needs no index, so none is stored.' };
  const [index] = database.all(
    "SELECT name, tbl_name FROM sqlite_schema WHERE type = 'index' ORDER BY rowid DESC",
  ).rows;
  const table = textOf(index?.tbl_name);
  if (database.builtIn.has(table))
    throw badSql(`SQL can't add a rule to the built-in table ${table}.`, 'Leave out UNIQUE.');
  const keys = database.all('SELECT name, coll FROM pragma_index_xinfo(?) WHERE key', [textOf(index?.name)]).rows;
  const isPartial = tokens.some((token) => token.toLowerCase() === 'where');
  if (isPartial || keys.some(({ name, coll }) => name === null || coll !== 'BINARY'))
    throw badSql(
      'A unique index takes plain columns, with no WHERE, COLLATE or expression.',
      'Keep the value in a column of its own. Rows in which that is NULL never clash.',
    );
  const fields = keys.map(({ name }) => database.loaded.get(table)?.fields.get(textOf(name)) ?? textOf(name));
  const { tree } = database.source;
  const earlier = readDeclaration(tree, table) ?? emptyDeclaration();
  const isKnown = earlier.unique.some((rule) => rule.join() === fields.join());
  if (!isKnown) declare(draft, tree, table, { ...earlier, unique: [...earlier.unique, fields] });
  return { table, words: `No two rows of ${table} may share their ${fields.join(' and ')}.` };
}
