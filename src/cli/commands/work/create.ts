import { usageError } from '../../../text/errors.js';
import { defineCommand } from '../../command.js';
import { FIELD_OPTIONS, type FieldOptions, readFields } from '../../field-options.js';
import { lines, style } from '../../terminal/text.js';
import { factsOf } from '../../views/issue-line.js';
import { confirm } from '../../views/records.js';

type Options = FieldOptions &
  Partial<Record<'blockedBy' | 'discoveredFrom', string[]>> & { force?: boolean; quiet?: boolean };

export default defineCommand<[string | undefined], Options>({
  summary: 'Create an issue',
  args: [['[title]', 'the same as --title']],
  options: [
    ...FIELD_OPTIONS,
    ['-l, --labels <a,b>', 'labels', 'list'],
    ['--blocked-by <id>', 'an issue that must close first', 'list'],
    ['--discovered-from <id>', 'the issue whose work turned this one up', 'list'],
    ['--spec <name>', "its spec (default: the parent's, the branch's, or the setting default-spec)"],
    ['-q, --quiet', 'print only the id'],
    ['--force', 'do not warn about similar titles'],
  ],
  flagAliases: { '--label': '--labels', '--acceptance': '--acceptance-criteria' },
  examples: [
    'sl create "Add login" --spec 010-login -t feature -p P1',
    'sl create "Test the form" --blocked-by SL-1a2b3c --dod "tests pass"',
  ],
  async run(cli, [argument], options) {
    const title = options.title ?? argument;
    if (title === undefined)
      throw usageError('An issue needs a title.', 'Give it as an argument, in quotes, or with --title.');
    if (argument !== undefined && options.title !== undefined)
      throw usageError(
        `There are two titles: "${options.title}" and "${argument}".`,
        'Put a title of several words in quotes.',
      );
    const fields = await readFields(options, { mayBeEmpty: true });
    const issue = await cli.call('issues.create', { inferSpec: true, ...options, ...fields, set: fields.set, title });
    const facts = style.dim(`${factsOf(issue)}, in ${issue.spec_context}`);
    return { json: issue, text: () => (options.quiet ? issue.id : lines(confirm('Created', [issue]), facts)) };
  },
});
