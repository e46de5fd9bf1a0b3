import { defineCommand } from '../../command.js';
import { lines } from '../../terminal/text.js';
import { conflictLine } from '../../views/conflicts.js';
import { recordLine, section } from '../../views/records.js';

export const restoreCommand = defineCommand<[string[]], { from?: string }>({
  summary: 'Bring records back, in a new commit',
  args: [['<id...>', 'the records']],
  options: [['--from <rev>', 'as they were then (default: just before their deletion)']],
  async run(cli, [ids], { from }) {
    const changes = await cli.call('history.restore', { ids, from });
    return {
      json: changes,
      text: () => lines(section('Restored', changes, recordLine)) || 'They are like that already.',
    };
  },
});

export const revertCommand = defineCommand<[string]>({
  summary: 'Undo one commit, and keep later edits',
  args: [['<rev>', 'a commit, HEAD~n, a tag or a date']],
  run: (cli, [revision]) =>
    cli.report('history.revert', { revision }, ({ reverted, changes, conflicts }) => {
      const undone = section(`Reverted ${reverted.slice(0, 8)}`, changes, recordLine);
      const kept = section('Edited again since, so left as they are', conflicts, conflictLine);
      return lines(undone, kept) || 'There is nothing left of that commit to undo.';
    }),
});
