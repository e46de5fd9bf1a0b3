import { hooksStatus } from '../../../../hooks/install.js';
import { defineCommand } from '../../command.js';
import { thisProgram } from '../../options.js';
import { renderHooks } from '../../views/hooks.js';

export default defineCommand({
  summary: 'Show which hooks are installed',
  async run(cli) {
    const status = hooksStatus((await cli.open()).repo, thisProgram());
    return { json: status, text: () => renderHooks(status) };
  },
});
