import { defineCommand } from '../../../command.js';
import { renderDeletion } from '../../../views/branches.js';

export default defineCommand<[string], { force?: boolean; published?: boolean }>({
  summary: 'Delete a data branch, and keep a backup of it',
  args: [['<name>', 'a data branch that no checkout is on']],
  options: [
    ['-f, --force', 'although it has work that is not merged'],
    ['--published', 'on the remote too'],
  ],
  async run(cli, [name], { force, published }) {
    const deletion = await cli.call('branches.delete', { name, force, published });
    return { json: deletion, text: () => renderDeletion(deletion) };
  },
});
