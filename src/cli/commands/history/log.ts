import type { LogOptions } from '../../../../sync/history/types.js';
import { defineCommand } from '../../command.js';
import { lines } from '../../terminal/text.js';
import { wrapOnTerminal } from '../../terminal/wrap.js';
import { logLine, renderLogEntry } from '../../views/changes.js';

const UNDER_SUBJECT = ' '.repeat('3f9a12c4 '.length);

export default defineCommand<[string | undefined], Omit<LogOptions, 'id'> & { oneline?: boolean }>({
  summary: 'Show who changed what, newest first',
  args: [['[id]', 'only this record, across moves and a renamed id']],
  options: [
    ['--since <date>', 'such as 1w, 2026-03-01 or "2 days ago"'],
    ['--author <text>', "part of the author's name or email", 'union'],
    ['-n, --limit <n>', 'at most this many commits; -3 is -n 3', 'count'],
    ['--oneline', 'one line for each commit'],
  ],
  isPaged: true,
  examples: ['sl log -3', 'sl log --oneline --since 1w', 'sl log SL-3f9a1c'],
  async run(cli, [id], { oneline, ...options }) {
    const entries = await cli.call('history.log', { ...options, id });
    const text = (): string => wrapOnTerminal(lines(entries.map(oneline ? logLine : renderLogEntry)), 1, UNDER_SUBJECT);
    return { json: entries, text: () => text() || 'No commits found.' };
  },
});
