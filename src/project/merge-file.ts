import { joinInPieces } from '../../merge/codec/decode.js';
import { mergeFiles } from '../../merge/merge-files.js';
import type { TableDefinition } from '../../merge/table.js';
import type { Strategy } from '../../merge/types.js';
import { readRef } from '../../sync/git/refs.js';
import { issuesTable } from '../model/issues-table.js';
import { DEFAULT_ISSUES_FOLDER, ISSUES, Layout } from '../model/layout.js';
import { type Input, readInputFile } from '../text/input.js';
import type { Scope } from './scope.js';
import { writeOutput } from '../text/output-file.js';

interface MergeFileInput {
  base: string;
  ours: string;
  theirs: string;
  output?: string;
  strategy?: Strategy;
  /** The file's path in the repository, which picks its table. */
  path?: string;
}

export async function mergeFile(
  scope: Scope,
  { base, ours, theirs, output = ours, strategy, path }: MergeFileInput,
): Promise<Pick<ReturnType<typeof mergeFiles>, 'conflicts' | 'renamed' | 'duplicates'>> {
  const { values, errors } = await scope.settings(scope.findRepository(), { 'conflict.strategy': strategy });
  if (errors[0]) throw errors[0];
  const read = (file: string): Input => readInputFile(scope.pathOf(file));
  const inputs = { base: read(base), ours: read(ours), theirs: read(theirs) };
  const table = await tableFor(scope, path);
  const { lines, conflicts, renamed, duplicates } = mergeFiles(table, inputs, values['conflict.strategy']);
  writeOutput(scope.pathOf(output), joinInPieces(lines));
  for (const { file, line, record } of duplicates)
    scope.notify({
      level: 'warning',
      message: `${file}:${line}: ${record.id} is in the file twice. The newest stays.`,
    });
  return { conflicts, renamed, duplicates };
}

async function tableFor(scope: Scope, path: string | undefined): Promise<TableDefinition> {
  const layout = new Layout(DEFAULT_ISSUES_FOLDER);
  const table = layout.tableAt(path ?? '') ?? ISSUES;
  if (table === ISSUES) return issuesTable(layout);
  // In the middle of git's merge, the exports must not be taken in.
  const { store } = await scope.open();
  return store.treeAt(readRef(store.repo, store.ref)).define(table);
}
