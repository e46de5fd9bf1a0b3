import { usageError } from '../../cli.js';
import { defineCommand } from '../../command.js';
import { FIELD_OPTIONS, type FieldOptions, readFields } from '../../issue-options.js';
import { style } from '../../terminal/style.js';
import { lines } from '../../terminal/text.js';
import { factsOf } from '../../views/issue-line.js';
import { confirm } from '../../views/records.js';

export default defineCommand<[string | undefined], FieldOptions & { labels?: string[]; force?: boolean }>({
  summary: 'Create an issue',
  args: [['[title]', 'the same as --title']],
  options: [
    ...FIELD_OPTIONS,
    ['-l, --labels <a,b>', 'labels', 'list'],
    ['--spec <name>', 'its spec (default: the branch, if named like 010-login)'],
    ['--force', 'do not warn about similar titles'],
  ],
  examples: ['sl issue create "Add login" --spec 010-login -t feature -p P1 --dod "tests pass"'],
  async run(cli, [argument], options) {
    const title = options.title ?? argument;
    if (title === undefined) throw usageError('An issue needs a title.', 'Run `sl issue create --title TEXT`.');
    if (argument !== undefined && options.title !== undefined)
      throw usageError(
        `There are two titles: "${options.title}" and "${argument}".`,
        'Put a title of several words in quotes.',
      );
    const issue = await cli.call('issues.create', { ...options, ...(await readFields(options)), title });
    return {
      json: issue,
      text: () => lines(confirm('Created', [issue]), style.dim(`${factsOf(issue)}, in ${issue.spec_context}`)),
    };
  },
});
