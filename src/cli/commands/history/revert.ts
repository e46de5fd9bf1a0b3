import { defineCommand } from '../../command.js';
import { lines } from '../../terminal/text.js';
import { conflictLine } from '../../views/conflicts.js';
import { recordLine, section } from '../../views/records.js';

export default defineCommand<[string]>({
  summary: 'Undo one commit, and keep later edits',
  args: [['<rev>', 'a commit, HEAD~n, a tag or a date']],
  async run(cli, [revision]) {
    const result = await cli.call('history.revert', { revision });
    const text = (): string =>
      lines(
        section(`Reverted ${result.reverted.slice(0, 8)}`, result.changes, recordLine),
        section('Edited again since, so left as they are', result.conflicts, conflictLine),
      ) || 'There is nothing left of that commit to undo.';
    return { json: result, text };
  },
});
