import { defineCommand } from '../../command.js';
import { lines } from '../../terminal/text.js';
import { recordLine, section } from '../../views/records.js';

export default defineCommand<[string[]], { from?: string }>({
  summary: 'Bring records back, in a new commit',
  args: [['<id...>', 'the records']],
  options: [['--from <rev>', 'as they were then (default: just before their deletion)']],
  async run(cli, [ids], { from }) {
    const changes = await cli.call('history.restore', { ids, from });
    return {
      json: changes,
      text: () => lines(section('Restored', changes, recordLine)) || 'They are like that already.',
    };
  },
});
