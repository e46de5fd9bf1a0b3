import { defineCommand } from '../../../command.js';
import { confirm } from '../../../views/records.js';

export default defineCommand<[string, string[]]>({
  summary: 'Delete rows',
  args: [
    ['<name>', 'the table'],
    ['<id...>', 'the rows'],
  ],
  async run(cli, [name, ids]) {
    const rows = await cli.call('tables.delete', { table: name, ids });
    return { json: rows, text: () => confirm('Deleted', rows) };
  },
});
