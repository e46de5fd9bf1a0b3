import { resolveConflicts } from '../../../conflicts.js';
import { usageError } from '../../cli.js';
import { defineCommand } from '../../command.js';
import { oneOf } from '../../options.js';
import { counted } from '../../terminal/text.js';

type Options = Partial<Record<'all' | 'ours' | 'theirs' | 'keep', boolean>> & { value?: string };

export default defineCommand<[string[]], Options>({
  summary: 'Decide conflicts, or bring back the value that lost',
  args: [['[id...]', "the conflicts' ids, or a record's id for all of its conflicts"]],
  options: [
    ['--all', 'every unreviewed conflict'],
    ['--ours', 'take our value'],
    ['--theirs', 'take their value'],
    ['--keep', 'accept what stands'],
    ['--value <value>', 'take this value: text for a text field, else JSON'],
  ],
  async run(cli, [ids], { all, ours, theirs, keep, value }) {
    const choice = oneOf({ ours, theirs, keep, value });
    if (choice === undefined) throw usageError('Say which value to take.', 'Add --ours, --theirs, --keep or --value.');
    if (ids.length > 0 === (all === true))
      throw usageError('Name the conflicts, or give --all.', 'Run `sl conflicts list` for their ids.');
    const resolved = await resolveConflicts(
      await cli.open(),
      all ? 'all' : ids,
      choice === 'value' ? { text: value ?? '' } : choice,
    );
    return {
      json: resolved,
      text: () =>
        resolved.length === 0
          ? 'No conflicts.'
          : `Resolved ${counted(resolved.length, 'conflict')}. Run \`sl sync\` to publish.`,
    };
  },
});
