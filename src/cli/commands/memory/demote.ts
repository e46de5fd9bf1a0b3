import { holdStatus } from '../../../memory/entries.js';
import { defineCommand } from '../../command.js';
import { entryLine } from '../../views/memory.js';

export default defineCommand<[string]>({
  summary: 'Hold an entry as observed, whatever its score',
  args: [['<id>', 'the entry']],
  async run(cli, [id]) {
    const entry = await holdStatus(await cli.open(), id, 'observed');
    return { json: entry, text: () => entryLine(entry) };
  },
});
