import { defineCommand } from '../../../command.js';
import { thisProgram } from '../../../options.js';
import { renderHooks } from '../../../views/hooks.js';

export default defineCommand({
  summary: 'Install the git hooks, and the merge driver for tracked exports',
  details:
    'A hook that is there already keeps running. One that is tracked, or managed by husky, lefthook or pre-commit, is not edited: the lines to add are printed.',
  async run(cli) {
    const status = await cli.call('hooks.install', {}, { program: thisProgram() });
    return { json: status, text: () => renderHooks(status) };
  },
});
