import { defineCommand } from '../../../command.js';

export default defineCommand<[string]>({
  summary: 'Put this checkout on another data branch',
  details: "Your edits stay on the branch that you leave. A teammate's branch is fetched.",
  args: [['<name>', 'a data branch, or main']],
  async run(cli, [name]) {
    const result = await cli.call('branches.switch', { name });
    return { json: result, text: () => (result.previous === name ? `Already on ${name}.` : `Switched to ${name}.`) };
  },
});
