import type { MemoryFilter } from '../../../../model/memory-types.js';
import { named } from '../../../../text/name-in-hints.js';
import { defineCommand } from '../../../command.js';
import { lines } from '../../../terminal/text.js';
import { ENTRY_FILTERS } from '../filters.js';
import { entryLine } from '../../../views/memory.js';

export default defineCommand<[], MemoryFilter>({
  summary: 'List the entries, one line each, best first',
  options: ENTRY_FILTERS,
  isPaged: true,
  async run(cli, _, options) {
    const entries = await cli.call('memory.list', options);
    return {
      json: entries,
      text: () => lines(entries.map(entryLine)) || named('No entries. `sl remember TEXT` stores one.'),
    };
  },
});
