import type { MemoryFilter } from '../../../../model/memory-types.js';
import { defineCommand } from '../../../command.js';
import { TAG_FILTER } from '../filters.js';
import { LIMIT } from '../../../options.js';
import { renderEntries } from '../../../views/memory.js';

export default defineCommand<[string[]], MemoryFilter>({
  summary: 'Find entries, best match first',
  args: [['<words...>', 'what to look for']],
  options: [TAG_FILTER, LIMIT],
  isPaged: true,
  async run(cli, [words], options) {
    const entries = await cli.call('memory.search', { ...options, words: words.join(' ') });
    return { json: entries, text: () => renderEntries(entries) || 'No entries found.' };
  },
});
