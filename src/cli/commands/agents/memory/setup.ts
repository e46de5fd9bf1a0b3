import { defineCommand } from '../../../command.js';
import { setupOutput } from '../../../views/setup.js';

export default defineCommand<[], { remove?: boolean }>({
  summary: 'Install the hook, the command and the skill for Claude Code',
  details: 'It merges into the existing .claude/settings.json, and is safe to repeat.',
  options: [['--remove', 'take them out again']],
  async run(cli, _, options) {
    return setupOutput(await cli.call('memory.setup', options), 'memory setup', options);
  },
});
