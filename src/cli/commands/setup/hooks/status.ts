import { defineCommand } from '../../../command.js';
import { thisProgram } from '../../../options.js';
import { renderHooks } from '../../../views/hooks.js';

export default defineCommand({
  summary: 'Show which hooks are installed',
  async run(cli) {
    const status = await cli.call('hooks.status', {}, { program: thisProgram() });
    return { json: status, text: () => renderHooks(status) };
  },
});
