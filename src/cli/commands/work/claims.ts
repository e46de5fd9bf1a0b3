import { defineCommand } from '../../command.js';
import {
  COMMENT_HINT,
  explainStrayText,
  type FilterOptions,
  ISSUE_IDS,
  SCOPE_OPTIONS,
  toFilter,
} from '../../issue-options.js';
import { confirm, oneOrAll } from '../../views/records.js';

export const claimCommand = defineCommand<[string | undefined], FilterOptions>({
  summary: 'Take an issue, so that nobody else does',
  details: 'It publishes at once. Of any number of clones that race for an issue, exactly one gets exit 0.',
  args: [['[id]', 'default: the best ready issue, your own first, but no human step or gate']],
  options: SCOPE_OPTIONS,
  run: (cli, [id], options) =>
    cli.report('issues.claim', { ...toFilter(options), id }, (issue) => confirm('Claimed', [issue])),
});

export const releaseCommand = defineCommand<[string[]]>({
  summary: 'Give up a claim, so that anyone can take the issue',
  details: "It makes the issue open and unassigned, and publishes at once. It also frees a teammate's stale claim.",
  args: [ISSUE_IDS],
  async run(cli, [ids]) {
    const issues = await explainStrayText(ids, COMMENT_HINT, cli.call('issues.release', { ids }));
    return { json: oneOrAll(ids, issues), text: () => confirm('Released', issues) };
  },
});
