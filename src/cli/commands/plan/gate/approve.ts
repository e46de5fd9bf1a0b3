import { defineCommand } from '../../../command.js';
import { ISSUE_ID } from '../../../issue-options.js';
import { confirm } from '../../../views/records.js';

export default defineCommand<[string]>({
  summary: 'Approve a gate and close its step, as one of its approvers',
  args: [ISSUE_ID],
  async run(cli, [id]) {
    const issue = await cli.call('formulas.approve', { id });
    return { json: issue, text: () => confirm('Approved', [issue]) };
  },
});
