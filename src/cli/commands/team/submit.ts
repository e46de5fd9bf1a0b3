import { escapeLine } from '../../../text/escape.js';
import { defineCommand } from '../../command.js';
import { ISSUE_ID } from '../../issue-options.js';
import { oneOf } from '../../options.js';
import { lines } from '../../terminal/text.js';
import { wrapOnTerminal } from '../../terminal/wrap.js';
import { confirm } from '../../views/records.js';

export default defineCommand<[string], { pr?: string; to?: string; withdraw?: boolean }>({
  summary: 'Put your branch in review; its merge closes the issue',
  details:
    "It notes the current branch and commit, and publishes. The issue stays in progress, and what waits for it goes on waiting, until a sync finds that code on the remote's default branch. After an amend or a rebase, submit again.",
  args: [ISSUE_ID],
  options: [
    ['--pr <url>', 'the pull request'],
    ['--to <name>', 'who should review it (default: anyone)'],
    ['--withdraw', 'take it out of review; it stays claimed, unless by a job that has ended'],
  ],
  examples: ['sl submit SL-1a2b3c --pr https://git.example/shop/pull/7'],
  run(cli, [id], { withdraw, ...options }) {
    for (const [name, value] of Object.entries(options)) oneOf({ withdraw, [name]: value });
    if (withdraw) return cli.report('team.withdraw', { id }, (issue) => confirm('Withdrew', [issue]));
    return cli.report('team.submit', { ...options, id }, (issue) =>
      lines(
        confirm('Submitted', [issue]),
        wrapOnTerminal(`It closes by itself once ${escapeLine(issue.submission?.branch)} is merged.`),
      ),
    );
  },
});
