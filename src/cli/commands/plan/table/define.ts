import { defineCommand } from '../../../command.js';
import { escapeLine } from '../../../terminal/text.js';

export default defineCommand<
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
  async run(cli, [name], { column, unique, set, text, reference, cascade }) {
    const table = await cli.call('tables.define', {
      table: name,
      columns: column,
      unique,
      sets: set,
      texts: text,
      references: reference,
      cascades: cascade,
    });
    return { json: table, text: () => `Defined ${escapeLine(name)}.` };
  },
});
