import { uninstallHooks } from '../../../../hooks/install.js';
import { callsUs } from '../../../../hooks/managers.js';
import { findRepository } from '../../../../sync/git/repository.js';
import { defineCommand } from '../../command.js';
import { thisProgram } from '../../options.js';
import { escapeLine, lines } from '../../terminal/text.js';

export default defineCommand({
  summary: 'Remove the hooks and the merge driver, and put back what was there',
  async run(cli) {
    const repo = findRepository(process.cwd());
    await cli.settings(repo);
    const status = uninstallHooks(repo, thisProgram());
    const managed = status.hooks
      .filter(({ hook, path }) => callsUs(path, hook))
      .map(({ path }) => `${escapeLine(path)} still calls sl; remove that line by hand.`);
    return { json: status, text: () => lines('The hooks and the merge driver are removed.', managed) };
  },
});
