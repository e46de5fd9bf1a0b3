import { diffFiles, pairChanges } from './changes.js';
import type { Row } from './codec/row.js';
import { requireReadable, TableFile } from './codec/table-file.js';
import { sameRow } from './equality.js';
import { mapVersions, type Versions } from './fields/context.js';
import { mergeChanges } from './merge-changes.js';
import type { FindRecord, TableDefinition } from './table.js';
import type { Conflict, JsonRecord, Rename, Strategy } from './types.js';

// A table of one file needs no path, and its conflicts name none.
const NO_PATH = '';

export interface MergedFile {
  /** Without their ends. */
  lines: Buffer[];
  conflicts: Conflict[];
  renamed: Omit<Rename, 'table'>[];
  /** Records that lost to a newer, different one with the same id in the same file. */
  duplicates: { file: string; line: number; record: JsonRecord }[];
}

/** Merges three versions of one JSONL file. */
export function mergeFiles(
  table: TableDefinition,
  inputs: Versions<{ name: string; bytes: Buffer }>,
  strategy: Strategy,
): MergedFile {
  const base = TableFile.read(inputs.base.bytes);
  const files = {
    base,
    ours: TableFile.read(inputs.ours.bytes, base),
    theirs: TableFile.read(inputs.theirs.bytes, base),
  };
  const [ourLines, theirLines] = [diffFiles(files.base, files.ours), diffFiles(files.base, files.theirs)];
  const changed = new Set(
    [ourLines, theirLines].flatMap(({ added, removed }) => [...added, ...removed].map((row) => row.id)),
  );
  for (const side of ['base', 'ours', 'theirs'] as const) {
    requireReadable(
      inputs[side].name,
      files[side].verify((row) => !changed.has(row.id)),
      'Mend that line, then merge again. Nothing was written.',
    );
  }
  const find = mapVersions(files, finder);
  const mentioning = (): Row[] => [...new Set([...base.rows.values(), ...files.theirs.rows.values()])];
  const changes = pairChanges([[NO_PATH, ourLines]]);
  const { writes, conflicts, renamed } = mergeChanges({
    table,
    changes,
    base: find.base,
    theirs: find.theirs,
    mentioning,
    strategy,
  });
  const edits = new Map<string, Row | undefined>([...writes].map(([id, placed]) => [id, placed?.row]));
  const duplicates = (['ours', 'theirs'] as const).flatMap((side) =>
    files[side].duplicates
      .filter((row) => !sameRow(row, files[side].rows.get(row.id)))
      .map((row) => ({ file: inputs[side].name, line: row.line, record: row.value })),
  );
  const lines = inputs.theirs.bytes.equals(inputs.base.bytes) ? files.ours.lines() : files.theirs.lines(edits);
  return { lines, conflicts, renamed: renamed.map(({ from, to }) => ({ from, to })), duplicates };
}

function finder(file: TableFile): FindRecord {
  return (id) => {
    const row = file.rows.get(id);
    return row && { path: NO_PATH, row };
  };
}
