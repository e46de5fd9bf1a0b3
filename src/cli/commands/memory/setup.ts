import { defineCommand } from '../../command.js';
import { lines } from '../../terminal/text.js';

const ACTIONS = { written: 'Wrote', removed: 'Removed', unchanged: 'Unchanged:', kept: 'Kept your own' };

export default defineCommand<[], { remove?: boolean }>({
  summary: 'Install the hook, the command and the skill for Claude Code',
  details: 'It merges into the existing .claude/settings.json, and is safe to repeat.',
  options: [['--remove', 'take them out again']],
  async run(cli, _, options) {
    const steps = await cli.call('memory.setup', options);
    return {
      json: steps,
      text: () =>
        lines(
          steps.map(({ file, action }) => `${ACTIONS[action]} ${file}`),
          !options.remove && 'Commit these files to give them to the team.',
        ),
    };
  },
});
