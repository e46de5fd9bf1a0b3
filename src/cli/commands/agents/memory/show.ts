import type { MemoryFilter } from '../../../../model/memory-types.js';
import { named } from '../../../../text/name-in-hints.js';
import { defineCommand } from '../../../command.js';
import { ENTRY_FILTERS } from '../filters.js';
import { renderEntries } from '../../../views/memory.js';

export default defineCommand<[string | undefined], MemoryFilter>({
  summary: 'List the entries of every branch, best first',
  args: [['[id]', 'only this entry']],
  options: ENTRY_FILTERS,
  isPaged: true,
  async run(cli, [id], options) {
    const entries = id === undefined ? await cli.call('memory.list', options) : [await cli.call('memory.get', { id })];
    return { json: entries, text: () => renderEntries(entries) || named('No entries. `sl memory add` stores one.') };
  },
});
