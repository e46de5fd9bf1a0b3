import type { CloseOptions } from '../../../issues/write/claim-types.js';
import { defineCommand } from '../../command.js';
import { COMMENT_HINT, explainStrayText, ISSUE_IDS } from '../../issue-options.js';
import { lines } from '../../terminal/text.js';
import { confirm, oneOrAll, section, titleLine } from '../../views/records.js';

export const closeCommand = defineCommand<[string[]], CloseOptions>({
  summary: 'Close issues, and name what became ready',
  details: 'JSON: the record, or an array when several ids are given. So too for the other commands that take ids.',
  args: [ISSUE_IDS],
  options: [
    ['-r, --reason <text>', 'why; it is stored', 'lines'],
    ['--duplicate-of <id>', 'close it in favour of that issue, which takes over what it blocks'],
    ['--force', 'although the definition of done is not met, or your lease has ended'],
  ],
  flagAliases: { '--message': '--reason' },
  examples: ['sl close SL-1a2b3c --reason "Fixed in the parser"'],
  async run(cli, [ids], options) {
    const hint = 'A reason goes after --reason: `sl close ID --reason "TEXT"`.';
    const { closed, ready } = await explainStrayText(ids, hint, cli.call('issues.finish', { ...options, ids }));
    const freed = section('Now ready', ready, titleLine);
    // The JSON is the record alone, so this goes beside it.
    if (cli.isJson && ready.length > 0) cli.tell(lines(freed));
    return { json: oneOrAll(ids, closed), text: () => lines(confirm('Closed', closed), freed) };
  },
});

export const reopenCommand = defineCommand<[string[]]>({
  summary: 'Open issues again',
  args: [ISSUE_IDS],
  async run(cli, [ids]) {
    const issues = await explainStrayText(ids, COMMENT_HINT, cli.call('issues.reopen', { ids }));
    return { json: oneOrAll(ids, issues), text: () => confirm('Reopened', issues) };
  },
});
