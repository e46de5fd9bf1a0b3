import type { Tag } from '../../../../sync/history/types.js';
import { usageError } from '../../../text/errors.js';
import { defineCommand } from '../../command.js';
import { escapeLine, lines, shortTime } from '../../terminal/text.js';

export default defineCommand<[string | undefined, string | undefined], { delete?: boolean }>({
  summary: 'Name a commit of the ledger, or list the names',
  details: "Tags travel with sync, and stay out of the code's own tags.",
  args: [
    ['[name]', 'leave it out to list them'],
    ['[rev]', 'default: now'],
  ],
  options: [['-d, --delete', 'remove the tag']],
  async run(cli, [name, revision], options) {
    const describe = (tag: Tag): string =>
      escapeLine(`${tag.name}  ${tag.commit.slice(0, 8)}  ${shortTime(tag.date)}  ${tag.author}`);
    if (name === undefined) {
      if (options.delete) throw usageError('Name the tag to remove.', 'Run `sl tag` to list them.');
      return cli.report('history.tags', {}, (tags) => lines(tags.map(describe)) || 'No tags.');
    }
    const tag = options.delete
      ? await cli.call('history.untag', { name })
      : await cli.call('history.tag', { name, revision });
    return { json: tag, text: () => `${options.delete ? 'Removed' : 'Tagged'} ${describe(tag)}` };
  },
});
