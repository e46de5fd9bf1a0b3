import type { DuplicateGroup } from '../../../model/issue-types.js';
import { defineCommand } from '../../command.js';
import { FILTER_OPTIONS, type FilterOptions, toFilter } from '../../issue-options.js';
import { style } from '../../terminal/style.js';
import { lines } from '../../terminal/text.js';
import { confirm } from '../../views/records.js';

export default defineCommand<[], FilterOptions>({
  summary: 'Group the issues whose titles are at least 80% alike, in all specs',
  options: FILTER_OPTIONS,
  async run(cli, _, options) {
    const groups = await cli.call('issues.duplicates', toFilter(options));
    const describe = ({ similarity, issues }: DuplicateGroup): string =>
      lines(style.bold(`${Math.round(similarity * 100)}% alike`), confirm(' ', issues));
    return { json: groups, text: () => lines(groups.map(describe)) || 'No similar titles.' };
  },
});
