import { defineCommand } from '../../command.js';
import { escapeLine } from '../../terminal/text.js';
import { confirm } from '../../views/records.js';

export default defineCommand<[string, string[]]>({
  summary: 'Give several issues one parent',
  args: [
    ['<parent>', 'the parent'],
    ['<child...>', 'its new children'],
  ],
  async run(cli, [parent, children]) {
    const issues = await cli.call('issues.reparent', { parent, children });
    return { json: issues, text: () => confirm(`Under ${escapeLine(issues[0]?.parentId)}:`, issues) };
  },
});
