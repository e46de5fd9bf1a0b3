import { stringsOf } from '../../../../merge/codec/json.js';
import type { Gate } from '../../../model/issue-types.js';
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
  run: (cli, _, options) =>
    cli.report('formulas.gates', options, (gates) => {
      if (gates.length === 0) return 'No gates wait.';
      const approversOf = (gate: Gate | undefined): string => stringsOf(gate?.approvers).join(', ') || 'anyone';
      const rows = gates.map(({ id, title, gate }) => [id, title, approversOf(gate), gate?.approved_by]);
      return renderTable([ID_COLUMN, 'TITLE', 'APPROVERS', ...(options.all ? ['APPROVED BY'] : [])], rows);
    }),
});

export const approveCommand = defineCommand<[string]>({
  summary: 'Approve a gate and close its step, as one of its approvers',
  args: [ISSUE_ID],
  run: (cli, [id]) => cli.report('formulas.approve', { id }, (issue) => confirm('Approved', [issue])),
});
