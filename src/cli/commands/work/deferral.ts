import { named } from '../../../text/name-in-hints.js';
import { defineCommand } from '../../command.js';
import { COMMENT_HINT, explainStrayText, ISSUE_IDS } from '../../issue-options.js';
import { lines, shortTime, style } from '../../terminal/text.js';
import { confirm, oneOrAll } from '../../views/records.js';

export const deferCommand = defineCommand<[string[]], { until?: string }>({
  summary: 'Keep issues out of the ready work for now',
  args: [ISSUE_IDS],
  options: [['--until <date>', 'such as 2027-03-01, tomorrow or 2w (default: until `sl undefer`)']],
  examples: ['sl defer SL-1a2b3c --until 2w'],
  async run(cli, [ids], { until }) {
    const hint = `A date goes after --until. ${COMMENT_HINT}`;
    const issues = await explainStrayText(ids, hint, cli.call('issues.defer', { ids, until }));
    const end = until === undefined ? named('`sl undefer`') : shortTime(issues[0]?.defer_until);
    return { json: oneOrAll(ids, issues), text: () => lines(confirm('Deferred', issues), style.dim(`until ${end}`)) };
  },
});

export const undeferCommand = defineCommand<[string[]]>({
  summary: 'Bring deferred issues back',
  args: [ISSUE_IDS],
  async run(cli, [ids]) {
    const issues = await explainStrayText(ids, COMMENT_HINT, cli.call('issues.undefer', { ids }));
    return { json: oneOrAll(ids, issues), text: () => confirm('Undeferred', issues) };
  },
});
