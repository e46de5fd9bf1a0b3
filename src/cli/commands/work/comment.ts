import { usageError } from '../../../text/errors.js';
import { named } from '../../../text/name-in-hints.js';
import { defineCommand } from '../../command.js';
import { ISSUE_ID } from '../../issue-options.js';
import { readLongText } from '../../stdin.js';
import { escapeLine, lines } from '../../terminal/text.js';
import { confirm } from '../../views/records.js';

interface Options {
  body?: string;
  bodyFile?: string;
  edit?: string;
  delete?: string;
}

export default defineCommand<[string, string[]], Options>({
  summary: 'Comment on an issue',
  details:
    'A comment carries your name and the time. `sl show ID` shows them all, with their ids. After --edit or --delete, the history keeps the old text.',
  args: [ISSUE_ID, ['[text...]', 'the comment; - reads standard input']],
  options: [
    ['-b, --body <text>', 'the same as the text'],
    ['--body-file <path>', 'read the text from a file'],
    ['--edit <comment>', "replace that comment's text"],
    ['--delete <comment>', 'delete that comment'],
  ],
  examples: [
    'sl comment SL-1a2b3c "The cause is the cache key"',
    'git log -1 | sl comment SL-1a2b3c -',
    'sl comment SL-1a2b3c "The cause is the clock" --edit c-4f9a',
  ],
  async run(cli, [id, words], { body, bodyFile, edit, delete: doomed }) {
    const hasTextFlag = (body ?? bodyFile) !== undefined;
    if (doomed !== undefined) {
      if (edit !== undefined) throw usageError('--edit and --delete exclude each other.', 'Give one of them.');
      if (words.length > 0 || hasTextFlag)
        throw usageError(
          '--delete takes one comment, and no text.',
          'To replace its text, run `sl comment ID "TEXT" --edit COMMENT`.',
        );
      return cli.report('issues.deleteComment', { id, comment: doomed }, (comment) =>
        confirmChange('Deleted', comment),
      );
    }
    if (words.length > 0 && hasTextFlag)
      throw usageError('There are two texts.', 'Give the comment once: after the id, or with a flag.');
    const text = await readLongText('body', words.length > 0 ? words.join(' ') : body, bodyFile);
    if (text === undefined)
      throw usageError(
        'A comment needs a text.',
        `Run \`sl comment ID "TEXT"${edit === undefined ? '' : ' --edit COMMENT'}\`.`,
      );
    if (edit !== undefined) {
      return cli.report('issues.editComment', { id, comment: edit, text }, (comment) =>
        confirmChange('Edited', comment),
      );
    }
    return cli.report('issues.comment', { id, text }, (comment) => confirm('Commented on', [{ id: comment.issue_id }]));
  },
});

function confirmChange(verb: string, { id, issue_id }: { id: string; issue_id: string }): string {
  return lines(
    confirm(`${verb} comment ${escapeLine(id)} on`, [{ id: issue_id }]),
    named('The history keeps the old text. To remove a secret, run `sl purge`.'),
  );
}
