import type { UpdatePreview } from '../../../issues/write/write-types.js';
import { STATUSES, type IssueUpdate } from '../../../model/issue-types.js';
import { usageError } from '../../../text/errors.js';
import { defineCommand } from '../../command.js';
import { FIELD_OPTIONS, type FieldOptions, readFields } from '../../field-options.js';
import { ISSUE_IDS } from '../../issue-options.js';
import { oneOf, splitPairs } from '../../options.js';
import { readLongText } from '../../stdin.js';
import { counted, lines } from '../../terminal/text.js';
import { confirm, oneOrAll } from '../../views/records.js';

type Options = FieldOptions &
  Pick<IssueUpdate, 'status' | 'checkDod' | 'uncheckDod' | 'unset'> &
  Partial<Record<'appendNotes' | 'addLabel' | 'removeLabel' | 'addDod' | 'editDod' | 'removeDod', string[]>> & {
    claim?: boolean;
    dryRun?: boolean;
    assignOnStart?: boolean;
  };

export default defineCommand<[string[]], Options>({
  summary: 'Change issues',
  details: 'An empty text clears its field. --dod replaces the whole list, and an item that stays keeps its tick.',
  args: [ISSUE_IDS],
  options: [
    ['--claim', 'take it, as `sl claim` does'],
    ['-s, --status <status>', STATUSES.join(', ')],
    ...FIELD_OPTIONS,
    ['--append-notes <text>', 'add lines to the notes', 'list'],
    ['--add-label <label>', 'add a label', 'list'],
    ['--remove-label <label>', 'remove a label', 'list'],
    ['--add-dod <item>', 'add an item to the definition of done', 'list'],
    ['--check-dod <item>', 'tick an item, by its text or number', 'list'],
    ['--uncheck-dod <item>', 'untick an item', 'list'],
    ['--edit-dod <item=text>', 'reword an item, keeping its tick and its place', 'list'],
    ['--remove-dod <item>', 'remove an item', 'list'],
    ['--unset <key>', 'remove a field of your own', 'list'],
    ['--spec <name>', 'move it to this spec'],
    ['--dry-run', 'show what would change, and change nothing'],
  ],
  examples: [
    'sl update SL-1a2b3c -p 1 --add-label backend',
    'sl update SL-1a2b3c --check-dod 1,2',
    'sl list -q -l backend | sl update - --due 2w --set team=api --dry-run',
  ],
  async run(cli, [ids], { assignOnStart = true, dryRun, ...options }) {
    if (Object.keys(options).length === 0)
      throw usageError('Say what to change.', 'Add a flag such as --title. --help lists them.');
    oneOf({ claim: options.claim, 'dry-run': dryRun });
    const input = {
      ...(await readFields(options)),
      ids,
      appendNotes: await readNotes(options.appendNotes),
      addLabels: options.addLabel,
      removeLabels: options.removeLabel,
      editDod: splitPairs('--edit-dod', options.editDod ?? []).map(([item, text]) => ({ item, text })),
      assignOnStart,
    };
    if (dryRun) return cli.report('issues.previewUpdate', input, describePreview);
    const issues = await cli.call(options.claim ? 'issues.claimAndUpdate' : 'issues.updateAll', input);
    return { json: oneOrAll(ids, issues), text: () => confirm(options.claim ? 'Claimed' : 'Updated', issues) };
  },
});

async function describePreview({ changes }: UpdatePreview): Promise<string> {
  const { renderChange } = await import('../../views/changes.js');
  const summary = `This would change ${changes.length > 0 ? counted(changes.length, 'issue') : 'no issue'}.`;
  return lines(
    changes.map((change) => renderChange(change)),
    `${summary} Nothing was written.`,
  );
}

async function readNotes(values: readonly string[] = []): Promise<string> {
  const texts = [];
  for (const value of values) texts.push(await readLongText('append-notes', value));
  return texts.filter(Boolean).join('\n');
}
