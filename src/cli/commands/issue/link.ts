import { LINK_TYPES } from '../../../model/issue-types.js';
import { defineCommand } from '../../command.js';
import { escapeLine } from '../../terminal/text.js';

export default defineCommand<[string, string, string]>({
  summary: 'Link two issues, also across specs',
  details: '"A blocks B": A comes first. "A parent B": B becomes the parent of A. A cycle is refused.',
  args: [
    ['<from>', 'an issue; a blocker may be external:PROJECT:ID'],
    ['<type>', LINK_TYPES.join(', ')],
    ['<to>', 'the other issue'],
  ],
  async run(cli, [from, type, to]) {
    const link = await cli.call('issues.link', { from, type, to });
    return { json: link, text: () => escapeLine(`Linked: ${link.from} ${link.type} ${link.to}`) };
  },
});
