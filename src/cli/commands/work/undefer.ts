import { defineCommand } from '../../command.js';
import { COMMENT_HINT, explainStrayText, ISSUE_IDS } from '../../issue-options.js';
import { confirm, oneOrAll } from '../../views/records.js';

export default defineCommand<[string[]]>({
  summary: 'Bring deferred issues back',
  args: [ISSUE_IDS],
  async run(cli, [ids]) {
    const issues = await explainStrayText(ids, COMMENT_HINT, cli.call('issues.undefer', { ids }));
    return { json: oneOrAll(ids, issues), text: () => confirm('Undeferred', issues) };
  },
});
