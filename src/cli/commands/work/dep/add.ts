import { defineCommand } from '../../../command.js';
import { DEPENDENCY_INPUT, describeLink, toLink } from '../../../dependency.js';

export default defineCommand<[string, string], { type?: string }>({
  summary: 'Make the first issue depend on the second',
  details: 'A cycle is refused. A blocker may be external:PROJECT:ID.',
  ...DEPENDENCY_INPUT,
  examples: ['sl dep add SL-1a2b3c SL-4d5e6f', 'sl dep add SL-1a2b3c SL-7a8b9c --type parent-child'],
  async run(cli, [issue, dependsOn], { type }) {
    const link = await cli.call('issues.link', toLink(issue, dependsOn, type));
    return { json: link, text: () => `Added: ${describeLink(link)}` };
  },
});
