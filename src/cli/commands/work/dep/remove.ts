import { defineCommand } from '../../../command.js';
import { DEPENDENCY_INPUT, describeLink, toLink } from '../../../dependency.js';

export default defineCommand<[string, string], { type?: string }>({
  summary: 'Remove a dependency',
  ...DEPENDENCY_INPUT,
  async run(cli, [issue, dependsOn], { type }) {
    const link = await cli.call('issues.unlink', toLink(issue, dependsOn, type));
    return { json: link, text: () => `Removed: ${describeLink(link)}` };
  },
});
