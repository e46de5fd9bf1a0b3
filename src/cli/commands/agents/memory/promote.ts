import { defineCommand } from '../../../command.js';
import { entryLine } from '../../../views/memory.js';

export default defineCommand<[string]>({
  summary: 'Hold an entry as promoted, whatever its score',
  args: [['<id>', 'the entry']],
  async run(cli, [id]) {
    const entry = await cli.call('memory.promote', { id });
    return { json: entry, text: () => entryLine(entry) };
  },
});
