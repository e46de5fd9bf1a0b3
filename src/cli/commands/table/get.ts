import { getRow, readRows } from '../../../tables/tables.js';
import { defineCommand } from '../../command.js';
import { AS_OF } from '../../options.js';
import { toJson } from '../../terminal/json.js';
import { lines } from '../../terminal/text.js';

export default defineCommand<[string, string | undefined], { asOf?: string }>({
  summary: 'Print a row, or all rows, as JSONL',
  args: [
    ['<name>', 'the table'],
    ['[id]', 'the row'],
  ],
  options: [AS_OF],
  async run(cli, [name, id], options) {
    const project = await cli.open();
    const found = id === undefined ? await readRows(project, name, options) : await getRow(project, name, id, options);
    return { json: found, text: () => lines([found].flat().map((row) => toJson(row, 0))) };
  },
});
