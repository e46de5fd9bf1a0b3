import { defineCommand } from '../../command.js';
import { ISSUE_IDS } from '../../issue-options.js';
import { confirm, oneOrAll } from '../../views/records.js';

export default defineCommand<[string[]]>({
  summary: 'Open issues again',
  args: [ISSUE_IDS],
  async run(cli, [ids]) {
    const issues = await cli.call('issues.reopen', { ids });
    return { json: oneOrAll(ids, issues), text: () => confirm('Reopened', issues) };
  },
});
