import { defineCommand } from '../../command.js';
import { ISSUE_IDS } from '../../issue-options.js';
import { confirm } from '../../views/records.js';

export default defineCommand<[string[]]>({
  summary: 'Open issues again',
  args: [ISSUE_IDS],
  async run(cli, [ids]) {
    const issues = await cli.call('issues.reopen', { ids });
    return { json: ids.length === 1 ? issues[0] : issues, text: () => confirm('Reopened', issues) };
  },
});
