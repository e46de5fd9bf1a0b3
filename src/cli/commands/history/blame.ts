import type { Blame } from '../../../../sync/history/types.js';
import { inWords } from '../../../model/team-text.js';
import { defineCommand } from '../../command.js';
import type { Column } from '../../terminal/table.js';
import { preview, shortTime } from '../../terminal/text.js';

export default defineCommand<[string]>({
  summary: 'Show who gave each field of a record its value',
  args: [['<id>', 'an issue, a memory entry or a row of your own']],
  isPaged: true,
  run: (cli, [id]) => cli.report('history.blame', { id }, render),
});

async function render(fields: Blame): Promise<string> {
  const { renderTable } = await import('../../terminal/table.js');
  const rows = Object.entries(fields).map(([field, { commit, author, date, value }]) => [
    field,
    commit.slice(0, 8),
    author,
    shortTime(date),
    preview(inWords(field, value)),
  ]);
  const fixed = (heading: string): Column => ({ heading, isFixed: true });
  return renderTable([fixed('FIELD'), 'COMMIT', 'AUTHOR', fixed('DATE'), 'VALUE'], rows);
}
