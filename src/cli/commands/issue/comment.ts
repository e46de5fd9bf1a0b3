import { usageError } from '../../cli.js';
import { defineCommand } from '../../command.js';
import { ISSUE_ID } from '../../issue-options.js';
import { readLongText } from '../../stdin.js';
import { confirm } from '../../views/records.js';

export default defineCommand<[string, string[]], { body?: string; bodyFile?: string }>({
  summary: 'Comment on an issue',
  details: 'A comment carries your name and the time. `sl show ID` shows them all.',
  args: [ISSUE_ID, ['[text...]', 'the comment; - reads standard input']],
  options: [
    ['-b, --body <text>', 'the same as the text'],
    ['--body-file <path>', 'read the text from a file'],
  ],
  examples: ['sl comment SL-1a2b3c "The cause is the cache key"', 'git log -1 | sl comment SL-1a2b3c -'],
  async run(cli, [id, words], { body, bodyFile }) {
    if (words.length > 0 && (body ?? bodyFile) !== undefined)
      throw usageError('There are two texts.', 'Give the comment once: after the id, or with a flag.');
    const text = await readLongText('body', words.length > 0 ? words.join(' ') : body, bodyFile);
    if (text === undefined) throw usageError('A comment needs a text.', 'Run `sl comment ID "TEXT"`.');
    const comment = await cli.call('issues.comment', { id, text });
    return { json: comment, text: () => confirm('Commented on', [{ id: comment.issue_id }]) };
  },
});
