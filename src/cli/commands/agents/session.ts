import { stringsOf } from '../../../../merge/codec/json.js';
import type { NewSession } from '../../../model/memory-types.js';
import { TEXT_LIMIT } from '../../../text/bounded-input.js';
import { decodeInput } from '../../../text/input.js';
import { defineCommand } from '../../command.js';
import { LIMIT, TAG_FILTER } from '../../options.js';
import { readInput, readLongText } from '../../stdin.js';
import { style } from '../../terminal/style.js';
import { renderTable } from '../../terminal/table.js';
import { escapeBlock, escapeLine, lines, shortTime } from '../../terminal/text.js';
import { ID_COLUMN } from '../../views/issue-table.js';
import { confirm } from '../../views/records.js';

export const addCommand = defineCommand<
  [string | undefined],
  Partial<NewSession> & { summaryFile?: string; force?: boolean }
>({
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

export const listCommand = defineCommand<[], { tag?: string[]; branch?: string[]; limit?: number }>({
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

export const showCommand = defineCommand<[string]>({
  summary: "Show a session's summary",
  args: [['<id>', "the session's id, or any unique start of it"]],
  async run(cli, [id]) {
    const session = await cli.call('sessions.get', { id });
    const facts = [
      shortTime(session.created_at),
      session.author,
      session.branch,
      ...stringsOf(session.tags).map((tag) => `#${tag}`),
    ]
      .map(escapeLine)
      .join('  ');
    return {
      json: session,
      text: () => lines(confirm('Session', [session]), style.dim(facts), '', escapeBlock(session.summary)),
    };
  },
});

export const tagCommand = defineCommand<[string, string[]], { remove?: boolean; force?: boolean }>({
  summary: 'Tag a session',
  args: [
    ['<id>', 'the session'],
    ['<tag...>', 'the tags'],
  ],
  options: [
    ['--remove', 'take those tags off'],
    ['--force', 'although one looks like a credential'],
  ],
  async run(cli, [id, tags], { remove, force }) {
    const session = await cli.call('sessions.tag', remove ? { id, remove: tags } : { id, add: tags, force });
    return { json: session, text: () => escapeLine(`${session.id}: ${session.tags.join(', ') || 'no tags'}`) };
  },
});
