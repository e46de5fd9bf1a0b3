import { defineCommand } from '../../../command.js';
import { lines } from '../../../terminal/text.js';
import { wrapOnTerminal } from '../../../terminal/wrap.js';
import { renderChange } from '../../../views/changes.js';
import { recordLine } from '../../../views/records.js';

export default defineCommand<[string], { stat?: boolean }>({
  summary: 'Show what merging a data branch would bring',
  args: [['<name>', "a data branch, also a teammate's"]],
  options: [['--stat', 'one line for each record']],
  isPaged: true,
  async run(cli, [name], { stat }) {
    const changes = await cli.call('branches.diff', { name });
    const text = (): string =>
      lines(changes.map((change) => (stat ? recordLine(change) : renderChange(change)))) ||
      `Merging ${name} would change no record.`;
    return { json: changes, text: () => wrapOnTerminal(text()) };
  },
});
