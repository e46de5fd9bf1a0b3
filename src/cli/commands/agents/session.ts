import { stringsOf } from '../../../../merge/codec/json.js';
import type { NewSession, SessionSummary } from '../../../model/memory-types.js';
import { TEXT_LIMIT } from '../../../text/bounded-input.js';
import { decodeInput } from '../../../text/input.js';
import { defineCommand } from '../../command.js';
import { flagOrArgument, LIMIT, TAG_FILTER } from '../../options.js';
import { readInput, readLongText } from '../../stdin.js';
import { renderTable } from '../../terminal/table.js';
import { escapeBlock, escapeLine, lines, shortTime, style } from '../../terminal/text.js';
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
  async run(cli, [given], options) {
    const id = flagOrArgument(cli, '--id', options.id, given);
    const summary =
      (await readLongText('summary', options.summary, options.summaryFile)) ??
      decodeInput(await readInput(undefined, 'Give --summary.', TEXT_LIMIT));
    return cli.report('sessions.add', { ...options, id, summary }, (session) => confirm('Stored', [session]));
  },
});

export const listCommand = defineCommand<[], { tag?: string[]; branch?: string[]; limit?: number }>({
  summary: 'List the sessions, newest first',
  options: [TAG_FILTER, ['--branch <name>', 'only from this branch', 'union'], LIMIT],
  run: (cli, _, options) => cli.report('sessions.list', options, sessionsTable),
});

export const showCommand = defineCommand<[string]>({
  summary: "Show a session's summary",
  args: [['<id>', "the session's id, or any unique start of it"]],
  run: (cli, [id]) => cli.report('sessions.get', { id }, describeSession),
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
  run: (cli, [id, tags], { remove, force }) =>
    cli.report('sessions.tag', remove ? { id, remove: tags } : { id, add: tags, force }, (session) =>
      escapeLine(`${session.id}: ${session.tags.join(', ') || 'no tags'}`),
    ),
});

function sessionsTable(sessions: readonly SessionSummary[]): string {
  const rows = sessions.map(({ id, created_at, author, tags, title }) => [
    id,
    shortTime(created_at),
    author,
    stringsOf(tags).join(', '),
    title,
  ]);
  return rows.length === 0 ? 'No sessions.' : renderTable([ID_COLUMN, 'DATE', 'AUTHOR', 'TAGS', 'TITLE'], rows);
}

function describeSession(session: SessionSummary): string {
  const tags = stringsOf(session.tags).map((tag) => `#${tag}`);
  const facts = [shortTime(session.created_at), session.author, session.branch, ...tags].map(escapeLine).join('  ');
  return lines(confirm('Session', [session]), style.dim(facts), '', escapeBlock(session.summary));
}
