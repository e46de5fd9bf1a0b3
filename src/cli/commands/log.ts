import type { LogOptions } from '../../api/terms/types.js';
import { defineCommand } from '../command.js';
import { lines } from '../terminal/text.js';
import { renderLogEntry } from '../views/changes.js';

export default defineCommand<[string | undefined], Omit<LogOptions, 'id'>>({
  summary: 'Show who changed what, by record and field, newest first',
  args: [['[id]', 'only this record, across moves and a renamed id']],
  options: [
    ['--since <date>', 'such as 2026-03-01 or "2 days ago"'],
    ['--author <text>', "part of the author's name or email"],
    ['-n, --limit <n>', 'at most this many commits', 'count'],
  ],
  async run(cli, [id], options) {
    const entries = await cli.call('history.log', { ...options, id });
    return { json: entries, text: () => lines(entries.map(renderLogEntry)) || 'No commits found.' };
  },
});
