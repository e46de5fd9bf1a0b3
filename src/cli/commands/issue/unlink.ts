import { LINK_TYPES } from '../../../model/issue-types.js';
import { defineCommand } from '../../command.js';
import { escapeLine } from '../../terminal/text.js';

export default defineCommand<[string, string, string]>({
  summary: 'Remove a link',
  args: [
    ['<from>', 'an issue'],
    ['<type>', LINK_TYPES.join(', ')],
    ['<to>', 'the other issue'],
  ],
  async run(cli, [from, type, to]) {
    const link = await cli.call('issues.unlink', { from, type, to });
    return { json: link, text: () => escapeLine(`Unlinked: ${link.from} ${link.type} ${link.to}`) };
  },
});
