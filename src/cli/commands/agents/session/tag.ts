import { defineCommand } from '../../../command.js';
import { escapeLine } from '../../../terminal/text.js';

export default defineCommand<[string, string[]], { remove?: boolean; force?: boolean }>({
  summary: 'Tag a session',
  args: [
    ['<id>', 'the session'],
    ['<tag...>', 'the tags'],
  ],
  options: [
    ['--remove', 'take those tags off'],
    ['--force', 'although one looks like a credential'],
  ],
  async run(cli, [id, tags], { remove, force }) {
    const session = await cli.call('sessions.tag', remove ? { id, remove: tags } : { id, add: tags, force });
    return { json: session, text: () => escapeLine(`${session.id}: ${session.tags.join(', ') || 'no tags'}`) };
  },
});
