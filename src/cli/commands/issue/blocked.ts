import { defineCommand } from '../../command.js';
import { type FilterOptions, OPEN_FILTER_OPTIONS, toFilter } from '../../issue-options.js';
import { renderTable } from '../../terminal/table.js';
import { ID_COLUMN } from '../../views/issue-table.js';

export default defineCommand<[], FilterOptions>({
  summary: 'List the issues that wait, each with its open blockers',
  options: OPEN_FILTER_OPTIONS,
  async run(cli, _, options) {
    const blocked = await cli.call('issues.blocked', toFilter(options));
    const rows = blocked.map(({ issue, blocked_by: blockers }) => [
      issue.id,
      issue.title,
      blockers.map(({ id }) => id).join(', '),
    ]);
    return {
      json: blocked,
      text: () => (rows.length === 0 ? 'Nothing is blocked.' : renderTable([ID_COLUMN, 'TITLE', 'WAITS FOR'], rows)),
    };
  },
});
