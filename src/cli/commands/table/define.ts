import { defineCommand } from '../../command.js';
import { escapeLine } from '../../terminal/text.js';

export default defineCommand<[string], Partial<Record<'set' | 'text' | 'reference' | 'cascade', string[]>>>({
  summary: "Say how a table's fields merge, and which refer to issues",
  details: 'It replaces the earlier definition, and syncs with the ledger.',
  args: [['<name>', 'the table']],
  options: [
    ['--set <field>', "a list in which both sides' additions and removals hold", 'list'],
    ['--text <field>', 'a text that merges by line', 'list'],
    ['--reference <field>', 'a field that holds issue ids', 'list'],
    ['--cascade <field>', 'the same, and the row is deleted with its issue', 'list'],
  ],
  async run(cli, [name], { set, text, reference, cascade }) {
    const table = await cli.call('tables.define', {
      table: name,
      sets: set,
      texts: text,
      references: reference,
      cascades: cascade,
    });
    return { json: table, text: () => `Defined ${escapeLine(name)}.` };
  },
});
