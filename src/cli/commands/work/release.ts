import { defineCommand } from '../../command.js';
import { COMMENT_HINT, explainStrayText, ISSUE_IDS } from '../../issue-options.js';
import { confirm, oneOrAll } from '../../views/records.js';

export default defineCommand<[string[]]>({
  summary: 'Give up a claim, so that anyone can take the issue',
  details: "It makes the issue open and unassigned, and publishes at once. It also frees a teammate's stale claim.",
  args: [ISSUE_IDS],
  async run(cli, [ids]) {
    const issues = await explainStrayText(ids, COMMENT_HINT, cli.call('issues.release', { ids }));
    return { json: oneOrAll(ids, issues), text: () => confirm('Released', issues) };
  },
});
