import { defineCommand } from '../../../command.js';
import { thisProgram } from '../../../options.js';
import { escapeLine, lines } from '../../../terminal/text.js';

export default defineCommand({
  summary: 'Remove the hooks and the merge driver, and put back what was there',
  async run(cli) {
    const { status, still_calling: paths } = await cli.call('hooks.uninstall', {}, { program: thisProgram() });
    const managed = paths.map((path) => `${escapeLine(path)} still calls sl; remove that line by hand.`);
    return { json: status, text: () => lines('The hooks and the merge driver are removed.', managed) };
  },
});
