import type { TakenBack } from '../../../../sync/history/types.js';
import { defineCommand } from '../../command.js';
import { escapeLine, lines, shortTime, style } from '../../terminal/text.js';
import { wrapOnTerminal } from '../../terminal/wrap.js';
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
  summary: 'Undo a commit or a range, and keep later edits',
  args: [['<rev>', 'a commit, HEAD~n, a tag or a date; A..B for the commits after A, up to B']],
  examples: ['sl revert 3f9a12c4', 'sl revert HEAD~3..HEAD'],
  run: (cli, [revision]) =>
    cli.report('history.revert', { revision }, ({ reverted, commits, ...result }) => {
      const isOne = commits.length === 1;
      const heading = `Reverted ${isOne ? '' : `${commits.length} commits, up to `}${reverted.slice(0, 8)}`;
      const text = lines(section(heading, result.changes, recordLine), keptSection(result));
      return text || `There is nothing left of ${isOne ? 'that commit' : 'those commits'} to undo.`;
    }),
});

export const undoCommand = defineCommand({
  summary: 'Take back your last write; again, the one before',
  details:
    'It counts the commands that this actor ran in this checkout, also after a sync. Later edits stay. ' +
    'For any other commit, use `sl revert`.',
  run: (cli) =>
    cli.report('history.undo', {}, (result) => {
      const { subject, date, changes } = result;
      const verb = result.superseded ? 'Nothing was left to undo of' : 'Undid';
      const heading = wrapOnTerminal(`${verb}: ${escapeLine(subject)} ${style.dim(`(${shortTime(date)})`)}`, 1, '  ');
      return lines(heading, section('Changed', changes, recordLine), keptSection(result));
    }),
});

function keptSection({ conflicts }: TakenBack): string[] {
  return section('Edited again since, so left as they are', conflicts, conflictLine);
}
