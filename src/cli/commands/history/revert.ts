import { defineCommand } from '../../command.js';
import { lines } from '../../terminal/text.js';
import { conflictLine } from '../../views/conflicts.js';
import { recordLine, section } from '../../views/records.js';

export default defineCommand<[string]>({
  summary: 'Undo one commit, and keep later edits',
  args: [['<rev>', 'a commit, HEAD~n, a tag or a date']],
  run: (cli, [revision]) =>
    cli.report('history.revert', { revision }, ({ reverted, changes, conflicts }) => {
      const undone = section(`Reverted ${reverted.slice(0, 8)}`, changes, recordLine);
      const kept = section('Edited again since, so left as they are', conflicts, conflictLine);
      return lines(undone, kept) || 'There is nothing left of that commit to undo.';
    }),
});
