import { defineCommand } from '../../command.js';
import { ISSUE_IDS } from '../../issue-options.js';
import { confirm } from '../../views/records.js';

export default defineCommand<[string[]], { reason?: string; force?: boolean }>({
  summary: 'Close issues',
  details: 'JSON: the record, or an array when several ids are given. So too for reopen and delete.',
  args: [ISSUE_IDS],
  options: [
    ['-r, --reason <text>', 'why; it is stored'],
    ['--force', 'although the definition of done is not met'],
  ],
  async run(cli, [ids], options) {
    const issues = await cli.call('issues.close', { ...options, ids });
    return { json: ids.length === 1 ? issues[0] : issues, text: () => confirm('Closed', issues) };
  },
});
