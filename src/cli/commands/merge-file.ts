import { mergeFiles } from '../../../merge/merge-files.js';
import type { TableDefinition } from '../../../merge/table.js';
import { readRef } from '../../../sync/git/refs.js';
import { readInputFile } from '../../text/input.js';
import { issuesTable } from '../../model/issues-table.js';
import { DEFAULT_ISSUES_FOLDER, ISSUES, Layout } from '../../model/layout.js';
import { Cli } from '../cli.js';
import { defineCommand } from '../command.js';
import { parseStrategy, STRATEGY } from '../options.js';
import { writeOutput } from '../output-file.js';
import { escapeLine, lines } from '../terminal/text.js';
import { conflictLine } from '../views/conflicts.js';
import { section } from '../views/records.js';

export default defineCommand<[string, string, string], { output?: string; strategy?: string; path?: string }>({
  summary: 'Merge three versions of a JSONL file by content',
  details: 'It needs no repository, and writes over OURS, as git expects of a merge driver.',
  args: [
    ['<base>', 'the common ancestor'],
    ['<ours>', 'our version'],
    ['<theirs>', 'their version'],
  ],
  options: [
    ['-o, --output <file>', 'write here instead'],
    STRATEGY,
    ['--path <path>', "the file's path in the repository, which picks its table's rules"],
  ],
  async run(cli, [base, ours, theirs], { output = ours, strategy, path }) {
    const { values, errors } = await cli.settings(cli.findRepository(), {
      'conflict.strategy': parseStrategy(strategy),
    });
    if (errors[0]) throw errors[0];
    const inputs = { base: readInputFile(base), ours: readInputFile(ours), theirs: readInputFile(theirs) };
    const { bytes, conflicts, renamed, duplicates } = mergeFiles(
      await tableFor(cli, path),
      inputs,
      values['conflict.strategy'],
    );
    writeOutput(output, bytes);
    for (const { file, line, record } of duplicates)
      cli.notify({
        level: 'warning',
        message: `${file}:${line}: ${record.id} is in the file twice. The newest stays.`,
      });
    const isWaiting = conflicts.some(({ kept }) => kept === null);
    const text = (): string =>
      lines(
        section(isWaiting ? 'Conflicts, with our value standing in' : 'Conflicts', conflicts, conflictLine),
        section('Renamed', renamed, ({ from, to }) => escapeLine(`our ${from} is now ${to}`)),
      );
    return { json: { conflicts, renamed, duplicates }, text, exitCode: isWaiting ? 3 : 0 };
  },
});

async function tableFor(cli: Cli, path: string | undefined): Promise<TableDefinition> {
  const layout = new Layout(DEFAULT_ISSUES_FOLDER);
  const table = layout.tableAt(path ?? '') ?? ISSUES;
  if (table === ISSUES) return issuesTable(layout);
  // In the middle of git's merge, the exports must not be taken in.
  const { ledger } = await cli.open();
  return ledger.store.treeAt(readRef(ledger.store.repo, ledger.store.ref)).define(table);
}
