import { TEXT_LIMIT } from '../../../../text/bounded-input.js';
import { decodeInput } from '../../../../text/input.js';
import type { NewSession } from '../../../../model/memory-types.js';
import { defineCommand } from '../../../command.js';
import { readInput, readLongText } from '../../../stdin.js';
import { confirm } from '../../../views/records.js';

export default defineCommand<[string | undefined], Partial<NewSession> & { summaryFile?: string; force?: boolean }>({
  summary: "Store a session's summary",
  args: [['[id]', 'the same as --id']],
  options: [
    ['--id <id>', "the session's id; one that is there gets the new summary (default: a new id)"],
    ['--summary <text>', 'what happened (default: standard input)'],
    ['--summary-file <path>', 'read --summary from a file'],
    ['--title <text>', 'default: its first line'],
    ['--tags <a,b>', 'tags', 'list'],
    ['--force', 'although it looks like a credential'],
  ],
  async run(cli, [id], options) {
    const summary =
      (await readLongText('summary', options.summary, options.summaryFile)) ??
      decodeInput(await readInput(undefined, 'Give --summary.', TEXT_LIMIT));
    const session = await cli.call('sessions.add', { id, ...options, summary });
    return { json: session, text: () => confirm('Stored', [session]) };
  },
});
