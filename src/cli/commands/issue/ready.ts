import { defineCommand } from '../../command.js';
import { type FilterOptions, OPEN_FILTER_OPTIONS, toFilter } from '../../issue-options.js';

export default defineCommand<[], FilterOptions>({
  summary: 'List the issues that nothing blocks, best first',
  options: OPEN_FILTER_OPTIONS,
  async run(cli, _, options) {
    const issues = await cli.call('issues.ready', toFilter(options));
    const text = async (): Promise<string> =>
      (await import('../../views/issue-table.js')).issueTable(
        issues,
        'Nothing is ready. `sl issue blocked` shows what waits.',
      );
    return { json: issues.map((issue) => ({ issue })), text };
  },
});
