import { stringsOf } from '../../../../../merge/codec/json.js';
import { defineCommand } from '../../../command.js';
import { TAG_FILTER } from '../filters.js';
import { LIMIT } from '../../../options.js';
import { renderTable } from '../../../terminal/table.js';
import { shortTime } from '../../../terminal/text.js';
import { ID_COLUMN } from '../../../views/issue-table.js';

export default defineCommand<[], { tag?: string[]; branch?: string[]; limit?: number }>({
  summary: 'List the sessions, newest first',
  options: [TAG_FILTER, ['--branch <name>', 'only from this branch', 'union'], LIMIT],
  async run(cli, _, options) {
    const sessions = await cli.call('sessions.list', options);
    const rows = sessions.map((session) => [
      session.id,
      shortTime(session.created_at),
      session.author,
      stringsOf(session.tags).join(', '),
      session.title,
    ]);
    return {
      json: sessions,
      text: () =>
        rows.length === 0 ? 'No sessions.' : renderTable([ID_COLUMN, 'DATE', 'AUTHOR', 'TAGS', 'TITLE'], rows),
    };
  },
});
