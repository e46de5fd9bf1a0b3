import { STATUSES } from '../../../api/terms/basics.js';
import type { IssueUpdate } from '../../../api/terms/types.js';
import { usageError } from '../../cli.js';
import { defineCommand } from '../../command.js';
import { FIELD_OPTIONS, type FieldOptions, ISSUE_ID, readFields } from '../../issue-options.js';
import { readLongText } from '../../stdin.js';
import { confirm } from '../../views/records.js';

type Options = FieldOptions &
  Pick<IssueUpdate, 'status' | 'appendNotes' | 'checkDod' | 'uncheckDod'> & {
    addLabel?: string[];
    removeLabel?: string[];
  };

export default defineCommand<[string], Options>({
  summary: 'Change an issue',
  details: 'An empty text clears its field. --dod replaces the whole list, and an item that stays keeps its tick.',
  args: [ISSUE_ID],
  options: [
    ...FIELD_OPTIONS,
    ['-s, --status <status>', STATUSES.join(', ')],
    ['--append-notes <text>', 'add lines to the notes'],
    ['--add-label <label>', 'add a label', 'list'],
    ['--remove-label <label>', 'remove a label', 'list'],
    ['--check-dod <item>', 'tick an item of the definition of done', 'list'],
    ['--uncheck-dod <item>', 'untick an item', 'list'],
    ['--spec <name>', 'move it to this spec'],
  ],
  async run(cli, [id], options) {
    if (Object.keys(options).length === 0) throw usageError('Say what to change.', 'Run `sl issue update --help`.');
    const texts = {
      ...(await readFields(options)),
      appendNotes: await readLongText('append-notes', options.appendNotes),
    };
    const issue = await cli.call('issues.update', {
      ...options,
      ...texts,
      id,
      addLabels: options.addLabel,
      removeLabels: options.removeLabel,
    });
    return { json: issue, text: () => confirm('Updated', [issue]) };
  },
});
