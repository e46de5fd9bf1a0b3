import { DEFAULT_BUDGET, type MemoryFilter } from '../../../model/memory-types.js';
import { named } from '../../../text/name-in-hints.js';
import { defineCommand, type OptionSpec } from '../../command.js';
import { LIMIT, TAG_FILTER } from '../../options.js';
import { counted, lines } from '../../terminal/text.js';
import { entryLine, renderEntries } from '../../views/memory.js';

const ENTRY_FILTERS: OptionSpec[] = [
  ['--branch <name>', 'only those learned on this branch', 'union'],
  ['--status <status>', 'promoted, observed or superseded', 'union'],
  TAG_FILTER,
  LIMIT,
];

export const listCommand = defineCommand<[], MemoryFilter>({
  summary: 'List the entries, one line each, best first',
  options: ENTRY_FILTERS,
  isPaged: true,
  run: (cli, _, options) =>
    cli.report(
      'memory.list',
      options,
      (entries) => lines(entries.map(entryLine)) || named('No entries. `sl remember TEXT` stores one.'),
    ),
});

export const showCommand = defineCommand<[string | undefined], MemoryFilter>({
  summary: 'Show entries in full, best first',
  args: [['[id]', 'only this entry']],
  options: ENTRY_FILTERS,
  isPaged: true,
  async run(cli, [id], options) {
    const entries = id === undefined ? await cli.call('memory.list', options) : [await cli.call('memory.get', { id })];
    return { json: entries, text: () => renderEntries(entries) || named('No entries. `sl memory add` stores one.') };
  },
});

export const searchCommand = defineCommand<[string[]], MemoryFilter>({
  summary: 'Find entries, best match first',
  args: [['<words...>', 'what to look for']],
  options: [TAG_FILTER, LIMIT],
  isPaged: true,
  run: (cli, [words], options) =>
    cli.report(
      'memory.search',
      { ...options, words: words.join(' ') },
      (entries) => renderEntries(entries) || 'No entries found.',
    ),
});

export const contextCommand = defineCommand<[], { budget?: number }>({
  summary: 'Print the best entries for the project and this branch, offline',
  options: [['--budget <n>', `at most this many bytes (default: ${DEFAULT_BUDGET})`, 'count']],
  async run(cli, _, options) {
    const context = await cli.call('memory.context', options);
    if (context.omitted > 0)
      cli.notify({ level: 'info', message: `The budget left out ${counted(context.omitted, 'entry', 'entries')}.` });
    return { json: context, text: () => context.text };
  },
});
