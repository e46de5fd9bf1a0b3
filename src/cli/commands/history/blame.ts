import { defineCommand } from '../../command.js';
import { preview, shortTime } from '../../terminal/text.js';

export default defineCommand<[string]>({
  summary: 'Show who gave each field of a record its value',
  args: [['<id>', 'an issue, a memory entry or a row of your own']],
  isPaged: true,
  async run(cli, [id]) {
    const fields = await cli.call('history.blame', { id });
    const text = async (): Promise<string> => {
      const { renderTable } = await import('../../terminal/table.js');
      const rows = Object.entries(fields).map(([field, { commit, author, date, value }]) => [
        field,
        commit.slice(0, 8),
        author,
        shortTime(date),
        preview(value),
      ]);
      return renderTable(
        [{ heading: 'FIELD', isFixed: true }, 'COMMIT', 'AUTHOR', { heading: 'DATE', isFixed: true }, 'VALUE'],
        rows,
      );
    };
    return { json: fields, text };
  },
});
