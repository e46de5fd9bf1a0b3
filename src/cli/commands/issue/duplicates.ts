import type { DuplicateGroup } from '../../../model/issue-types.js';
import { defineCommand } from '../../command.js';
import { FILTER_OPTIONS, type FilterOptions, toFilter } from '../../issue-options.js';
import { lines, style } from '../../terminal/text.js';
import { confirm } from '../../views/records.js';

export default defineCommand<[], FilterOptions>({
  summary: 'Group the issues whose titles are at least 80% alike, in all specs',
  options: FILTER_OPTIONS,
  run: (cli, _, options) =>
    cli.report('issues.duplicates', toFilter(options), (groups) => lines(groups.map(describe)) || 'No similar titles.'),
});

function describe({ similarity, issues }: DuplicateGroup): string {
  return lines(style.bold(`${Math.round(similarity * 100)}% alike`), confirm(' ', issues));
}
