import { parseRecords } from '../../../../text/records-input.js';
import { toRecords } from '../../../../api/records.js';
import { defineCommand } from '../../../command.js';
import { readInput } from '../../../stdin.js';
import { escapeLine, lines } from '../../../terminal/text.js';

export default defineCommand<[string], { input?: string }>({
  summary: 'Add or replace rows, from JSONL on standard input',
  details:
    'A row is any JSON object with a text "id". A new name makes a new table. ' +
    'In a table with declared columns, a row with no id gets a random one.',
  args: [['<name>', 'the table']],
  options: [['-i, --input <file>', 'read this file instead']],
  examples: [`echo '{"id":"run-1","state":"new"}' | sl table put runs`],
  async run(cli, [name], { input }) {
    const result = await cli.call('tables.put', { table: name, ...toRecords(parseRecords(await readInput(input))) });
    return {
      json: result,
      text: () =>
        lines(
          `${escapeLine(name)}: ${result.created} created, ${result.updated} updated, ${result.unchanged} unchanged.`,
          result.generated_ids?.length === 1 && `The new row's id is ${result.generated_ids[0]}.`,
        ),
    };
  },
});
