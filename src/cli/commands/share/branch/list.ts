import { defineCommand } from '../../../command.js';
import { renderBranches } from '../../../views/branches.js';

export default defineCommand<[], { offline?: boolean }>({
  summary: "List the data branches, also your teammates'",
  options: [['--offline', 'do not ask the remote']],
  async run(cli, _, { offline }) {
    const branches = await cli.call('branches.list', { offline });
    return { json: branches, text: () => renderBranches(branches) };
  },
});
