import { defineCommand } from '../../../command.js';
import { confirm } from '../../../views/records.js';

export default defineCommand<[string[]]>({
  summary: 'Delete entries; the history keeps them',
  args: [['<id...>', 'the entries']],
  async run(cli, [ids]) {
    const entries = await cli.call('memory.delete', { ids });
    return { json: entries, text: () => confirm('Deleted', entries) };
  },
});
