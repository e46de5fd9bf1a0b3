import type { TableInfo } from '../../../model/table-types.js';
import { named } from '../../../text/name-in-hints.js';
import { parseRecords, toRecords } from '../../../text/records-input.js';
import { defineCommand } from '../../command.js';
import { AS_OF } from '../../options.js';
import { readInput } from '../../stdin.js';
import { toJson } from '../../terminal/json.js';
import { renderTable } from '../../terminal/table.js';
import { escapeLine, lines } from '../../terminal/text.js';
import { confirm } from '../../views/records.js';

export const listCommand = defineCommand({
  summary: 'List your tables',
  run: (cli) => cli.report('tables.list', {}, renderTables),
});

export const putCommand = defineCommand<[string], { input?: string }>({
  summary: 'Add or replace rows, from JSONL on standard input',
  details:
    'A row is any JSON object with a text "id". A new name makes a new table. ' +
    'In a table with declared columns, a row with no id gets a random one.',
  args: [['<name>', 'the table']],
  options: [['-i, --input <file>', 'read this file instead']],
  examples: [`echo '{"id":"run-1","state":"new"}' | sl table put runs`],
  async run(cli, [name], { input }) {
    const records = toRecords(parseRecords(await readInput(input)));
    return cli.report(
      'tables.put',
      { table: name, ...records },
      ({ created, updated, unchanged, generated_ids: ids }) =>
        lines(
          `${escapeLine(name)}: ${created} created, ${updated} updated, ${unchanged} unchanged.`,
          ids?.length === 1 && `The new row's id is ${ids[0]}.`,
        ),
    );
  },
});

export const getCommand = defineCommand<[string, string | undefined], { asOf?: string }>({
  summary: 'Print a row, or all rows, as JSONL',
  args: [
    ['<name>', 'the table'],
    ['[id]', 'the row'],
  ],
  options: [AS_OF],
  async run(cli, [name, id], options) {
    const found =
      id === undefined
        ? await cli.call('tables.rows', { ...options, table: name })
        : await cli.call('tables.get', { ...options, table: name, id });
    return { json: found, text: () => lines([found].flat().map((row) => toJson(row, 0))) };
  },
});

export const deleteCommand = defineCommand<[string, string[]]>({
  summary: 'Delete rows',
  args: [
    ['<name>', 'the table'],
    ['<id...>', 'the rows'],
  ],
  run: (cli, [name, ids]) => cli.report('tables.delete', { table: name, ids }, (rows) => confirm('Deleted', rows)),
});

export const defineTableCommand = defineCommand<
  [string],
  Partial<Record<'column' | 'unique' | 'set' | 'text' | 'reference' | 'cascade', string[]>>
>({
  summary: "Declare a table's columns, references and merge rules",
  details:
    'It replaces the earlier definition, and syncs with the ledger. A table with columns or unique rules keeps ' +
    'those, and its references, unless you give their flag.',
  args: [['<name>', 'the table']],
  options: [
    ['--column <name[=default]>', 'a column, with the value for rows that give none', 'list'],
    ['--unique <field>', 'no two rows may share it; a,b counts two together', 'list'],
    ['--set <field>', "a list in which both sides' additions and removals hold", 'list'],
    ['--text <field>', 'a text that merges by line', 'list'],
    ['--reference <field[:table]>', 'a field that holds ids of issues, or of that table', 'list'],
    ['--cascade <field[:table]>', 'the same, and the row is deleted with what it names', 'list'],
  ],
  examples: [
    'sl table define runs --column state=new --unique issue_id --cascade issue_id',
    'sl table define steps --column name --cascade run_id:runs',
  ],
  run(cli, [name], { column, unique, set, text, reference, cascade }) {
    const rules = { columns: column, unique, sets: set, texts: text, references: reference, cascades: cascade };
    return cli.report('tables.define', { table: name, ...rules }, () => `Defined ${escapeLine(name)}.`);
  },
});

function renderTables(tables: readonly TableInfo[]): string {
  if (tables.length === 0) return named('You have no tables. `sl table put NAME` makes one.');
  const rulesOf = (table: TableInfo): string =>
    (['columns', 'unique', 'sets', 'texts', 'references', 'cascades'] as const)
      .flatMap((kind) => (table[kind]?.length ? `${kind}: ${table[kind].join(', ')}` : []))
      .join('; ');
  const rows = tables.map((table) => [table.name, table.rows, rulesOf(table)]);
  return renderTable(['NAME', 'ROWS', 'DEFINITION'], rows);
}
