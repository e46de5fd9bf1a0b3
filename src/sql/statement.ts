import { LedgerError } from '../../merge/error.js';

const TOKEN = /--[^\n]*|\/\*[^]*?(?:\*\/|$)|'[^']*'|"[^"]*"|`[^`]*`|\[[^\]]*\]|[:@$?]?\w+|\S/g;
const ALLOWED = ['select', 'with', 'values', 'insert', 'replace', 'update', 'delete', 'create'];
const INSTEAD = new Map([
  ['alter', 'Change a table with `sl table define`. A write may also name a new column.'],
  ['drop', 'Empty a table with DELETE FROM, and change its rules with `sl table define`.'],
  ['pragma', 'Run `sl sql --schema` for the tables and columns.'],
  ['begin', 'Leave it out: each statement is one commit, or changes nothing.'],
]);

export interface SqlStatement {
  text: string;
  /** Without the comments. */
  tokens: string[];
}

export function badSql(
  message: string,
  hint = 'Nothing was changed. `sl sql --schema` lists the tables.',
): LedgerError {
  return new LedgerError('BAD_SQL', message, hint);
}

/**
 * Lets one query or data change through, or any number of CREATEs, and returns the parameters. ATTACH, VACUUM and
 * PRAGMA are the only ways for this SQLite to reach a file, and each must begin a statement.
 */
export function checkStatement(sql: string): string[] {
  if (sql.includes('\0')) throw badSql('The statement holds a NUL character.');
  const statements = splitStatements(sql);
  const [first = ''] = statements[0]?.tokens ?? [];
  if (!ALLOWED.includes(first.toLowerCase()))
    throw badSql(
      `A statement must start with SELECT, WITH, INSERT, UPDATE, DELETE or CREATE; got ${first ? `"${first}"` : 'nothing'}.`,
      INSTEAD.get(first.toLowerCase()),
    );
  if (statements.length > 1 && !statements.every(isCreate))
    throw badSql('Give one statement at a time.', 'Run `sl sql` once for each. Only CREATEs can go together.');
  return statements.flatMap(({ tokens }) => tokens.filter((token) => /^(?:\?|[:@$]\w)/.test(token)));
}

export function splitStatements(sql: string): SqlStatement[] {
  const statements: SqlStatement[] = [];
  let tokens: string[] = [];
  let start = 0;
  for (const { 0: token, index } of sql.matchAll(TOKEN)) {
    if (token === ';') {
      statements.push({ text: sql.slice(start, index), tokens });
      [tokens, start] = [[], index + 1];
    } else if (!token.startsWith('--') && !token.startsWith('/*')) tokens.push(token);
  }
  statements.push({ text: sql.slice(start), tokens });
  return statements.filter((statement) => statement.tokens.length > 0);
}

export function isCreate({ tokens }: SqlStatement): boolean {
  return tokens[0]?.toLowerCase() === 'create';
}

/** What to do about an error of SQLite's, where the ledger differs from a plain database. */
export function hintFor(message: string): string | undefined {
  if (message.startsWith('ON CONFLICT clause does not match'))
    return 'Add the rule with CREATE UNIQUE INDEX. If it is there, rows break it already, and `sl doctor` names them.';
  if (message.startsWith('UNIQUE constraint failed'))
    return 'Nothing was changed. Update the row that is there, or add ON CONFLICT.';
  if (/columns but \d+ values/.test(message)) return 'Name the columns, as in INSERT INTO runs (state) VALUES (?).';
  return undefined;
}

export function quoteName(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}
