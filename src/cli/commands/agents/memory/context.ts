import { DEFAULT_BUDGET } from '../../../../model/memory-types.js';
import { defineCommand } from '../../../command.js';
import { counted } from '../../../terminal/text.js';

export default defineCommand<[], { budget?: number }>({
  summary: 'Print the best entries for the project and this branch, offline',
  options: [['--budget <n>', `at most this many bytes (default: ${DEFAULT_BUDGET})`, 'count']],
  async run(cli, _, options) {
    const context = await cli.call('memory.context', options);
    if (context.omitted > 0)
      cli.notify({ level: 'info', message: `The budget left out ${counted(context.omitted, 'entry', 'entries')}.` });
    return { json: context, text: () => context.text };
  },
});
