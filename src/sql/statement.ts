import { LedgerError } from '../../merge/error.js';

const TOKEN = /--[^\n]*|\/\*[^]*?(?:\*\/|$)|'[^']*'|"[^"]*"|`[^`]*`|\[[^\]]*\]|[:@$?]?\w+|\S/g;
const ALLOWED = ['select', 'with', 'values', 'insert', 'replace', 'update', 'delete'];

export function badSql(message: string, hint = 'Nothing was changed. `sl sql --help` lists the tables.'): LedgerError {
  return new LedgerError('BAD_SQL', message, hint);
}

/**
 * Lets one query or data change through, and returns its parameters. ATTACH, VACUUM and PRAGMA are the only
 * ways for this SQLite to reach a file, and each must begin a statement.
 */
export function checkStatement(sql: string): string[] {
  const tokens = (sql.match(TOKEN) ?? []).filter((token) => !token.startsWith('--') && !token.startsWith('/*'));
  const [first = ''] = tokens;
  if (sql.includes('\0')) throw badSql('The statement holds a NUL character.');
  if (!ALLOWED.includes(first.toLowerCase()))
    throw badSql(
      `A statement must start with SELECT, WITH, INSERT, UPDATE or DELETE; got ${first ? `"${first}"` : 'nothing'}.`,
    );
  if (tokens.some((token, index) => token === ';' && (tokens[index + 1] ?? ';') !== ';'))
    throw badSql('Give one statement at a time.');
  return tokens.filter((token) => /^(?:\?|[:@$]\w)/.test(token));
}

export function quoteName(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}
