import { readConflicts } from '../../../conflicts.js';
import { defineCommand } from '../../command.js';
import { lines } from '../../terminal/text.js';
import { conflictDetails } from '../../views/conflicts.js';

export default defineCommand<[], { all?: boolean }>({
  summary: 'List the conflicts that nobody has reviewed',
  details: '"Ours" is the clone that did the merge, on every clone.',
  options: [['--all', 'the resolved ones too']],
  async run(cli, _, options) {
    const conflicts = await readConflicts(await cli.open(), options);
    const hint = 'Run `sl conflicts resolve ID` with --ours, --theirs, --keep or --value.';
    return {
      json: conflicts,
      text: () => (conflicts.length === 0 ? 'No conflicts.' : lines(conflicts.map(conflictDetails), '', hint)),
    };
  },
});
