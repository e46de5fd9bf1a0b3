import { defineCommand } from '../../command.js';
import { type FilterOptions, SCOPE_OPTIONS, toFilter } from '../../issue-options.js';
import { confirm } from '../../views/records.js';

export default defineCommand<[string | undefined], FilterOptions>({
  summary: 'Take an issue, so that nobody else does',
  details: 'It publishes at once. Of any number of clones that race for an issue, exactly one gets exit 0.',
  args: [['[id]', 'default: the best ready issue, your own first, but no human step or gate']],
  options: SCOPE_OPTIONS,
  run: (cli, [id], options) =>
    cli.report('issues.claim', { ...toFilter(options), id }, (issue) => confirm('Claimed', [issue])),
});
