import type { Learning } from '../../../model/memory-types.js';
import { usageError } from '../../../text/errors.js';
import { parseRecords, toRecords } from '../../../text/records-input.js';
import { type CommandSpec, defineCommand } from '../../command.js';
import { readInput, readLongText } from '../../stdin.js';
import { lines } from '../../terminal/text.js';
import { entryLine } from '../../views/memory.js';
import { confirm } from '../../views/records.js';
import { setupOutput } from '../../views/setup.js';

export const addCommand = defineCommand<[], Learning & { force?: boolean }>({
  summary: 'Store a learning, or reinforce a known one',
  details:
    'The mean of the three scores decides: from 7.0 promoted, from 4.0 observed, else discarded. Without --content or --id it reads JSONL with these names from standard input.',
  options: [
    ['--content <text>', 'what was learned; - reads standard input'],
    ['--recurrence <n>', 'how often it comes up, 1 to 10'],
    ['--impact <n>', 'how much time it saves, 1 to 10'],
    ['--specificity <n>', 'how directly it can be acted on, 1 to 10'],
    ['--title <text>', 'default: its first line'],
    ['--tags <a,b>', 'tags', 'list'],
    ['--session <id>', "where it was learned (default: the actor and today's date)"],
    ['--scope <scope>', 'project (default), or feature for this branch only'],
    ['--id <id>', 'reinforce this entry'],
    ['--force', 'although it looks like a credential'],
  ],
  async run(cli, _, { force, ...given }) {
    const isPiped = given.content === undefined && given.id === undefined;
    const records = isPiped ? parseRecords(await readInput(undefined, 'Give --content, or pipe JSONL in.')) : [];
    if (isPiped && records.length === 0)
      throw usageError('There is nothing to remember.', 'Give --content, or pipe JSONL in.');
    const entries = isPiped
      ? await cli.call('memory.import', { ...toRecords(records), defaults: given, force })
      : await cli.call('memory.add', {
          learnings: [{ ...given, content: await readLongText('content', given.content) }],
          force,
        });
    return {
      json: entries.length === 1 ? entries[0] : entries,
      text: () => lines(entries.filter(({ status }) => status !== 'discarded').map(entryLine)),
    };
  },
});

export const promoteCommand = holdCommand('memory.promote', 'promoted');
export const demoteCommand = holdCommand('memory.demote', 'observed');

export const supersedeCommand = defineCommand<[string, string]>({
  summary: 'Retire an entry in favour of another',
  args: [
    ['<old>', 'the entry that is out of date'],
    ['<new>', 'the entry that replaces it'],
  ],
  run: (cli, [old, successor]) => cli.report('memory.supersede', { oldId: old, newId: successor }, entryLine),
});

export const deleteCommand = defineCommand<[string[]]>({
  summary: 'Delete entries; the history keeps them',
  args: [['<id...>', 'the entries']],
  run: (cli, [ids]) => cli.report('memory.delete', { ids }, (entries) => confirm('Deleted', entries)),
});

export const setupCommand = defineCommand<[], { remove?: boolean }>({
  summary: 'Install the hook, the command and the skill for Claude Code',
  details: 'It merges into the existing .claude/settings.json, and is safe to repeat.',
  options: [['--remove', 'take them out again']],
  async run(cli, _, options) {
    return setupOutput(await cli.call('memory.setup', options), 'memory setup', options);
  },
});

function holdCommand(operation: 'memory.promote' | 'memory.demote', status: string): CommandSpec {
  return defineCommand<[string]>({
    summary: `Hold an entry as ${status}, whatever its score`,
    args: [['<id>', 'the entry']],
    run: (cli, [id]) => cli.report(operation, { id }, entryLine),
  });
}
