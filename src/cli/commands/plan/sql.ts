import { isTerminal } from '../../../../sync/disk/terminal.js';
import { checkStatement } from '../../../sql/statement.js';
import type { SqlParameter } from '../../../sql/types.js';
import { toCsv } from '../../../text/csv.js';
import { FILE_LIMIT } from '../../../text/bounded-input.js';
import { usageError } from '../../../text/errors.js';
import { parseChoice } from '../../../text/input.js';
import { defineCommand } from '../../command.js';
import { AS_OF, parsePairs } from '../../options.js';
import { readLongText } from '../../stdin.js';
import { renderTable } from '../../terminal/table.js';
import { counted, escapeBlock, lines, style } from '../../terminal/text.js';
import { renderSchema } from '../../views/schema.js';

const FORMATS = ['table', 'csv'] as const;

export default defineCommand<
  [string | undefined],
  { schema?: boolean; asOf?: string; format?: string; param?: string[] }
>({
  summary: 'Query the ledger with SQLite',
  details:
    'Tables: issues, ready_issues, labels, dependencies, comments, memory, sessions, conflicts, log, history, and your own. ' +
    'CREATE TABLE declares one. INSERT, UPDATE and DELETE on a table of your own make one commit.',
  args: [['[query]', 'one statement; - reads standard input']],
  options: [
    ['--schema', 'list the tables and their columns'],
    AS_OF,
    ['--format <format>', FORMATS.join(' or ')],
    ['--param <value>', 'the value of the next ?, or name=VALUE for :name', 'list'],
  ],
  examples: [
    'sl sql "select status, count(*) from issues group by 1"',
    'sl sql "select id from issues where assignee = ?" --param robot',
  ],
  async run(cli, [query], { asOf, param = [], schema = false, ...options }) {
    if (schema === (query !== undefined))
      throw usageError(
        'Give either a statement or --schema.',
        'Try `sl sql --schema`, or `sl sql "select * from issues"`.',
      );
    if (schema) {
      return cli.report('tables.schema', { asOf }, renderSchema);
    }
    const format = parseChoice('--format', options.format ?? 'table', FORMATS);
    const sql = (await readLongText('query', query, undefined, { limit: FILE_LIMIT })) ?? '';
    const isNamed = checkStatement(sql).some((name) => !/^(?:\?|\$\d)/.test(name));
    const params = isNamed
      ? Object.fromEntries(Object.entries(parsePairs('--param', param)).map(([name, text]) => [name, toValue(text)]))
      : param.map(toValue);
    const { columns, rows, changes, summary } = await cli.call('sql', { query: sql, asOf, params });
    const cells = rows.map((row) => columns.map((column) => row[column]));
    const text = (): string => {
      if (summary !== undefined) return escapeBlock(summary);
      if (format === 'csv') return isTerminal(1) ? escapeBlock(toCsv(columns, cells)) : toCsv(columns, cells);
      return lines(
        columns.length > 0 && renderTable(columns, cells),
        style.dim(changes === null ? counted(rows.length, 'row') : `${counted(changes, 'row')} changed`),
      );
    };
    return { json: rows, text };
  },
});

/** What is spelled just like a number is one, so 007 stays text. */
function toValue(text: string): SqlParameter {
  return Number.isFinite(Number(text)) && String(Number(text)) === text ? Number(text) : text;
}
