import { defineCommand } from '../../../command.js';
import { AS_OF } from '../../../options.js';
import { toJson } from '../../../terminal/json.js';
import { lines } from '../../../terminal/text.js';

export default defineCommand<[string, string | undefined], { asOf?: string }>({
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
