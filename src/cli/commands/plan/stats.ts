import { defineCommand } from '../../command.js';
import { type FilterOptions, SCOPE_OPTIONS, toFilter } from '../../issue-options.js';
import { AS_OF } from '../../options.js';
import { describeStats } from '../../views/issue-stats.js';

export default defineCommand<[], FilterOptions>({
  summary: 'Show counts, progress by spec and lead time',
  options: [...SCOPE_OPTIONS, AS_OF],
  isPaged: true,
  run: (cli, _, options) => cli.report('issues.stats', { byWholeRule: true, ...toFilter(options) }, describeStats),
});
