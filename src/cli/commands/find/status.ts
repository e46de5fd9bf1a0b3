import { defineCommand } from '../../command.js';
import { thisProgram } from '../../options.js';

export default defineCommand({
  summary: 'Show your work, what is ready, and what needs you',
  details: 'It does not ask the remote. `sl` alone does the same.',
  async run(cli) {
    const home = await cli.call('status', {}, { program: thisProgram() });
    return { json: home, text: async () => (await import('../../views/home.js')).describeHome(home) };
  },
});
