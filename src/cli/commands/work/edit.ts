import { mkdtempSync, readdirSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { stringifyJson } from '../../../../merge/codec/json.js';
import { LedgerError, toLedgerError } from '../../../../merge/error.js';
import type { Issue } from '../../../model/issue-types.js';
import { invalid } from '../../../text/errors.js';
import { decodeInput, readInputFile } from '../../../text/input.js';
import { parseRecords, toRecords } from '../../../text/records-input.js';
import type { Cli, Output } from '../../cli.js';
import { defineCommand } from '../../command.js';
import { chooseEditor, runEditor } from '../../editor.js';
import { changesIn, toForm } from '../../issue-form.js';
import { ISSUE_ID } from '../../issue-options.js';
import { confirm } from '../../views/records.js';

const FOLDER_PREFIX = 'sl-edit-';

/** The form's file, and the issue as it was when the form was made. */
interface Edit {
  file: string;
  seen: Issue;
}

export default defineCommand<[string], { resume?: string }>({
  summary: 'Change an issue in your editor',
  details:
    'It opens VISUAL or EDITOR. Saving merges with what others changed meanwhile. After an error, your text is kept in a file.',
  args: [ISSUE_ID],
  options: [['--resume <file>', 'go on with the text that an error left in this file']],
  async run(cli, [id], { resume }) {
    const editor = chooseEditor();
    const issue = await cli.call('issues.get', { id });
    const edit = resume === undefined ? startEdit(issue) : resumeEdit(resume, issue);
    try {
      await runEditor(editor, edit.file);
      const output = await save(cli, edit);
      discard(edit);
      return output;
    } catch (cause) {
      const error = toLedgerError(cause);
      const hint = `Your text is kept. Go on with \`sl edit ${issue.id} --resume ${edit.file}\`.`;
      throw new LedgerError(error.code, error.message, hint, { ...error.details, file: edit.file });
    }
  },
});

function startEdit(seen: Issue): Edit {
  const file = join(mkdtempSync(join(tmpdir(), FOLDER_PREFIX)), `${seen.id.replace(/[^\w-]/g, '_')}.md`);
  writeFileSync(file, toForm(seen));
  writeFileSync(seenFile(file), stringifyJson(seen));
  return { file, seen };
}

/** The merge needs the issue as it was first seen. Today's would undo what others have changed since. */
function resumeEdit(file: string, { id }: Issue): Edit {
  const [seen] = toRecords(parseRecords(readInputFile(seenFile(file)))).records as Issue[];
  if (seen?.id !== id) throw invalid(`${file} is not an edit of ${id}.`, 'Use the command that the error named.');
  return { file, seen };
}

async function save(cli: Cli, { file, seen }: Edit): Promise<Output> {
  const form = decodeInput(readInputFile(file));
  const values = changesIn(form, seen);
  if (Object.keys(values).length === 0) return { json: seen, text: () => confirm('No change to', [seen]) };
  const { issue, conflicts } = await cli.call('issues.save', { id: seen.id, seen, values });
  if (conflicts.length > 0) {
    cli.notify({
      level: 'warning',
      message: `Someone also changed ${conflicts.map(({ field }) => field).join(', ')} meanwhile. Both values are kept.`,
      hint: 'Run `sl conflicts list`.',
    });
  }
  return { json: issue, text: () => confirm('Updated', [issue]) };
}

function discard({ file }: Edit): void {
  for (const path of [file, seenFile(file)]) rmSync(path, { force: true });
  const folder = dirname(file);
  if (basename(folder).startsWith(FOLDER_PREFIX) && readdirSync(folder).length === 0) rmdirSync(folder);
}

function seenFile(file: string): string {
  return `${file}.seen.json`;
}
