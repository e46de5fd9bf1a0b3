import { usageError } from '../../../text/errors.js';
import { defineCommand } from '../../command.js';
import { readLongText } from '../../stdin.js';
import { confirm } from '../../views/records.js';

/** People take `remember` for a group of commands. These are the words that they try, by the command that they mean. */
const MEANT = {
  'sl remember --help': ['help'],
  'sl remember "TEXT"': ['add'],
  'sl memory list': ['list', 'ls'],
  'sl memory show': ['show', 'view', 'get'],
  'sl memory search WORDS': ['search', 'find'],
  'sl memory delete ID': ['delete', 'remove', 'rm', 'forget'],
  'sl memory promote ID': ['promote'],
  'sl memory demote ID': ['demote'],
  'sl memory pull': ['pull'],
  'sl memory push': ['push'],
  'sl memory context': ['context'],
};

export default defineCommand<
  [string[]],
  { tags?: string[]; scope?: string; session?: string; replaces?: string; force?: boolean }
>({
  summary: "Keep a lesson for the team's later sessions",
  details:
    'It needs no scores, and is promoted at once. `sl prime` shows it to every agent. A correction keeps the scores, status, tags and scope of the lesson that it replaces.',
  args: [['<text...>', 'what was learned; - reads standard input']],
  options: [
    ['--replaces <id>', 'retire this lesson, which the text corrects'],
    ['--tags <a,b>', 'tags', 'list'],
    ['--scope <scope>', 'project (default), or feature for this branch only'],
    ['--session <id>', "where it was learned (default: the actor and today's date)"],
    ['--force', 'although it looks like a credential or a command'],
  ],
  examples: [
    'sl remember "Run migrations on port 5432, not the pooler"',
    'sl remember "Staging listens on port 4000" --replaces M-1a2b3c',
  ],
  async run(cli, [words], options) {
    const meant = options.force ? undefined : commandMeantBy(words);
    if (meant !== undefined)
      throw usageError(
        `"${words[0]}" looks like a command, so nothing was remembered.`,
        `Use \`${meant}\`. If it is a lesson, add --force.`,
      );
    const content = (await readLongText('text', words.join(' '))) ?? '';
    return cli.report('memory.remember', { ...options, content }, (entry) => confirm('Remembered', [entry]));
  },
});

/** A quoted text is one argument, and a longer sentence is a lesson. Only a search takes any number of words. */
export function commandMeantBy([word = '', ...rest]: readonly string[]): string | undefined {
  const first = word.toLowerCase();
  if (rest.length > 1 && first !== 'search') return undefined;
  return Object.entries(MEANT).find(([, typed]) => typed.includes(first))?.[0];
}
