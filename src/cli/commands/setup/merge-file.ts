import { defineCommand } from '../../command.js';
import { parseStrategy, STRATEGY } from '../../options.js';
import { escapeLine, lines } from '../../terminal/text.js';
import { conflictLine } from '../../views/conflicts.js';
import { section } from '../../views/records.js';

export default defineCommand<[string, string, string], { output?: string; strategy?: string; path?: string }>({
  summary: 'Merge three versions of a JSONL file by content',
  details: 'It needs no repository, and writes over OURS, as git expects of a merge driver.',
  args: [
    ['<base>', 'the common ancestor'],
    ['<ours>', 'our version'],
    ['<theirs>', 'their version'],
  ],
  options: [
    ['-o, --output <file>', 'write here instead'],
    STRATEGY,
    ['--path <path>', "the file's path in the repository, which picks its table's rules"],
  ],
  async run(cli, [base, ours, theirs], { strategy, ...options }) {
    const merged = await cli.call('files.merge', { ...options, base, ours, theirs, strategy: parseStrategy(strategy) });
    const { conflicts, renamed } = merged;
    const isWaiting = conflicts.some(({ kept }) => kept === null);
    const text = (): string =>
      lines(
        section(isWaiting ? 'Conflicts, with our value standing in' : 'Conflicts', conflicts, conflictLine),
        section('Renamed', renamed, ({ from, to }) => escapeLine(`our ${from} is now ${to}`)),
      );
    return { json: merged, text, exitCode: isWaiting ? 3 : 0 };
  },
});
