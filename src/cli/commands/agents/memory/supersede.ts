import { defineCommand } from '../../../command.js';
import { entryLine } from '../../../views/memory.js';

export default defineCommand<[string, string]>({
  summary: 'Retire an entry in favour of another',
  args: [
    ['<old>', 'the entry that is out of date'],
    ['<new>', 'the entry that replaces it'],
  ],
  async run(cli, [old, successor]) {
    const entry = await cli.call('memory.supersede', { oldId: old, newId: successor });
    return { json: entry, text: () => entryLine(entry) };
  },
});
