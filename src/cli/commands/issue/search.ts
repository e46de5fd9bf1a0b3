import { defineCommand } from '../../command.js';
import { FILTER_OPTIONS, type FilterOptions, toFilter } from '../../issue-options.js';
import { issueTable } from '../../views/issue-table.js';

export default defineCommand<[string[]], FilterOptions>({
  summary: 'Find the issues that hold every word, in all specs, best match first',
  args: [['<words...>', 'what to look for, in any letter case']],
  options: FILTER_OPTIONS,
  async run(cli, [words], options) {
    const issues = await cli.call('issues.search', { ...toFilter(options), words: words.join(' ') });
    return { json: issues, text: () => issueTable(issues, 'No issues found.') };
  },
});
