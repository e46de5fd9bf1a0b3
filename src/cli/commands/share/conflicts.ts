import { usageError } from '../../../text/errors.js';
import { defineCommand } from '../../command.js';
import { oneOf } from '../../options.js';
import { renderResolved } from '../../views/conflicts.js';

export const listCommand = defineCommand<[], { all?: boolean }>({
  summary: 'List the conflicts that nobody has reviewed',
  details: 'Each shows who wrote which value. "Ours" is the side of the clone that did the merge, on every clone.',
  options: [['--all', 'the resolved ones too']],
  isPaged: true,
  run: (cli, _, options) =>
    // Working out what each side would store takes time, and the JSON has no use for it.
    cli.report('conflicts.list', options, async () =>
      (await import('../../views/conflict-review.js')).renderReviews(await cli.call('conflicts.review', options)),
    ),
});

type Options = Partial<Record<'all' | 'mine' | 'ours' | 'theirs' | 'keep' | 'force', boolean>> & {
  take?: string;
  value?: string;
};

export const resolveCommand = defineCommand<[string[]], Options>({
  summary: 'Decide conflicts, or bring back the value that lost',
  details: 'It decides all the conflicts that you name or none, and prints the values that now stand.',
  args: [['[id...]', "the conflicts' ids, or a record's id for all of its conflicts"]],
  options: [
    ['--all', 'every unreviewed conflict'],
    ['--mine', 'take the value that you wrote'],
    ['--take <name>', 'take the value that this person wrote'],
    ['--keep', 'accept what stands'],
    ['--value <value>', 'take this value: text for a text field, else JSON'],
    ['--ours', 'take the value of the clone that did the merge, which may not be yours'],
    ['--theirs', 'take the value that was published first'],
    ['--force', 'also where that replaces an edit made after the conflict'],
  ],
  examples: ['sl conflicts resolve C-1a2b3c4d5e --mine', 'sl conflicts resolve --all --take ann'],
  async run(cli, [ids], { all, mine, take, ours, theirs, keep, value, force }) {
    const flag = oneOf({ mine, take, ours, theirs, keep, value });
    if (flag === undefined)
      throw usageError('Say which value to take.', 'Add --mine, --take NAME, --keep, --value, --ours or --theirs.');
    if (ids.length > 0 === (all === true))
      throw usageError('Name the conflicts, or give --all.', 'Run `sl conflicts list` for their ids.');
    const choice = flag === 'value' ? { text: value ?? '' } : flag === 'take' ? { take: take ?? '' } : flag;
    return cli.report('conflicts.resolve', { ids: all ? 'all' : ids, choice, force }, renderResolved);
  },
});
