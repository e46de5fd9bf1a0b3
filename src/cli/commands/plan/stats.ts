import { defineCommand } from '../../command.js';
import { ALL_SPECS } from '../../issue-listing.js';
import { DAILY_SCOPE_OPTIONS, type FilterOptions, toDailyFilter } from '../../issue-options.js';
import { AS_OF } from '../../options.js';
import { describeStats } from '../../views/issue-stats.js';

export default defineCommand<[], FilterOptions>({
  summary: 'Show counts, progress by spec and lead time',
  options: [...DAILY_SCOPE_OPTIONS, ALL_SPECS, AS_OF],
  isPaged: true,
  async run(cli, _, options) {
    const stats = await cli.call('issues.stats', { ...toDailyFilter(options), byWholeRule: true });
    return { json: stats, text: () => describeStats(stats) };
  },
});
