import { commentsOf } from '../../../model/comments.js';
import type { Issue } from '../../../model/issue-types.js';
import type { WaitOptions } from '../../../team/types.js';
import { escapeBlock, escapeLine } from '../../../text/escape.js';
import { defineCommand } from '../../command.js';
import { ISSUE_IDS } from '../../issue-options.js';
import { indent, lines } from '../../terminal/text.js';
import { wrapOnTerminal } from '../../terminal/wrap.js';
import { confirm, oneOrAll } from '../../views/records.js';
import { WAIT_OPTIONS } from '../../wait-options.js';

export default defineCommand<[string[]], WaitOptions>({
  summary: 'Wait until issues are closed, or their questions answered',
  details:
    'It syncs meanwhile, and outlasts a remote that is down. An issue with an open question, or with an answer that you have not acted on, is waited for only until the answer.',
  args: [ISSUE_IDS],
  options: WAIT_OPTIONS,
  examples: ['sl wait SL-1a2b3c --timeout 2h'],
  async run(cli, [ids], options) {
    const issues = await cli.call('team.wait', { ...options, ids });
    return { json: oneOrAll(ids, issues), text: () => lines(issues.map(describeEnd)) };
  },
});

function describeEnd(issue: Issue): string {
  const answer = commentsOf(issue).findLast(({ answers }) => answers !== undefined);
  if (issue.status === 'closed' || !answer)
    return confirm(issue.status === 'closed' ? 'Closed:' : 'No question is open on', [issue]);
  return lines(
    confirm('Answered:', [issue]),
    wrapOnTerminal(indent(`${escapeLine(answer.author)}: ${escapeBlock(answer.text)}`)),
  );
}
