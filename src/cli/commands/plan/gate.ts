import { stringsOf } from '../../../../merge/codec/json.js';
import { defineCommand } from '../../command.js';
import { ISSUE_ID } from '../../issue-options.js';
import { renderTable } from '../../terminal/table.js';
import { ID_COLUMN } from '../../views/issue-table.js';
import { confirm } from '../../views/records.js';

export const listCommand = defineCommand<[], { all?: boolean; spec?: string }>({
  summary: 'List the gates that wait for approval',
  options: [
    ['--all', 'the approved ones too'],
    ['--spec <name>', 'only this spec'],
  ],
  async run(cli, _, options) {
    const gates = await cli.call('formulas.gates', options);
    const rows = gates.map(({ id, title, gate }) => [
      id,
      title,
      stringsOf(gate?.approvers).join(', ') || 'anyone',
      gate?.approved_by,
    ]);
    return {
      json: gates,
      text: () =>
        rows.length === 0
          ? 'No gates wait.'
          : renderTable([ID_COLUMN, 'TITLE', 'APPROVERS', ...(options.all ? ['APPROVED BY'] : [])], rows),
    };
  },
});

export const approveCommand = defineCommand<[string]>({
  summary: 'Approve a gate and close its step, as one of its approvers',
  args: [ISSUE_ID],
  async run(cli, [id]) {
    const issue = await cli.call('formulas.approve', { id });
    return { json: issue, text: () => confirm('Approved', [issue]) };
  },
});
