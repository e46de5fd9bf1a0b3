import { searchEntries } from '../../../memory/entries.js';
import type { MemoryFilter } from '../../../model/memory-types.js';
import { defineCommand } from '../../command.js';
import { LIMIT } from '../../options.js';
import { renderEntries } from '../../views/memory.js';

export default defineCommand<[string[]], MemoryFilter>({
  summary: 'Find entries, best match first',
  args: [['<words...>', 'what to look for']],
  options: [['--tag <tag>', 'only with this tag'], LIMIT],
  async run(cli, [words], options) {
    const entries = await searchEntries(await cli.open(), words.join(' '), options);
    return { json: entries, text: () => renderEntries(entries, 'No entries found.') };
  },
});
