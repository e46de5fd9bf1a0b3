// Which lines of the changed exports are read, and against what: HEAD's, then the staged ones, then the files' own.
import { textOf } from '../../merge/codec/json.js';
import type { Row } from '../../merge/codec/row.js';
import { TableFile } from '../../merge/codec/table-file.js';
import { sameRow } from '../../merge/equality.js';
import { RENAMED_FROM } from '../../merge/format-fields.js';
import type { Placed } from '../../merge/table.js';
import { stampOf } from '../records/known-lines.js';
import type { CodeHistory } from './code-history.js';
import type { ReverseDeltas } from './earlier-versions.js';
import { asVersionOf, type FileVersion, nearestVersion, ownVersions } from './file-versions.js';
import type { GitVersions } from './git-versions.js';
import type { OutsideLine } from './rule.js';
import type { ChangedExport } from './scan.js';

/** A changed export, with the deltas that lead back through what it has held. */
export type ExportToRead = ChangedExport & GitVersions & { reverseDeltas: () => ReverseDeltas };

export interface FoundLine extends Omit<OutsideLine, 'held'> {
  file: ExportToRead;
  held: () => OutsideLine['held'];
  /** For a line of HEAD. */
  history?: CodeHistory | undefined;
  /** Set once its lines are without the texts that were purged. It does the same to another line. */
  purge?: (line: Placed) => Placed;
}

/** One version of a file, and those whose lines are no news. The first of them has the previous lines. */
interface Comparison {
  file: ExportToRead;
  after: TableFile;
  before: readonly (TableFile | undefined)[];
}

export function committedLines(files: readonly ExportToRead[]): FoundLine[] {
  const comparisons = files.flatMap((file) =>
    file.head && file.unseenHead ? { file, after: file.head, before: file.unseenHead.bases } : [],
  );
  return changedLines(comparisons).map((found) => ({ ...fromGit(found), history: found.file.unseenHead?.history }));
}

export function stagedLines(files: readonly ExportToRead[]): FoundLine[] {
  const comparisons = files.flatMap((file) =>
    file.staged && file.isStagedUnseen ? { file, after: file.staged, before: [file.head] } : [],
  );
  return changedLines(comparisons).map(fromGit);
}

export function savedLines(files: readonly ExportToRead[]): FoundLine[] {
  const guesses = new Map<ExportToRead, FileVersion | undefined>();
  const guessFor = (file: ExportToRead): FileVersion | undefined => {
    if (!guesses.has(file)) guesses.set(file, nearestVersion(file.file, versionsOf(file)));
    return guesses.get(file);
  };
  const comparisons = files.map((file) => {
    const { last, unfinished, head, staged } = file;
    return { file, after: file.file, before: [last, head, staged, ...unfinished] };
  });
  return changedLines(comparisons).map(({ file, line, previous }) => {
    const { id } = line.row;
    const other = placeIn(file, (file.staged ?? file.head)?.rows.get(id));
    const version = stampOf(line) === undefined ? guessFor(file) : undefined;
    const guess = version && (version.has(id) ? placeIn(file, version.get(id)) : line);
    const held = (): OutsideLine['held'] => {
      if (!previous && !other && !file.last) return undefined;
      const rows = [file.last?.rows.get(id), ...file.reverseDeltas().steps.map((step) => step.rows.get(id))];
      return rows.flatMap((row) => placeIn(file, row) ?? []);
    };
    return { file, line, isCommitted: false, previous: previous ?? other, other, guess, held };
  });
}

/** What the file's writer may have started from, the last content first. */
export function versionsOf({ file, last, unfinished, head, staged, reverseDeltas }: ExportToRead): FileVersion[] {
  const [newest, ...earlier] = last ? ownVersions(file, last, reverseDeltas()) : [];
  const others = [...unfinished, staged, head].flatMap((other) => (other ? [asVersionOf(file, other)] : []));
  return [...(newest ? [newest] : []), ...others, ...earlier];
}

function changedLines(comparisons: readonly Comparison[]): Pick<FoundLine, 'file' | 'line' | 'previous'>[] {
  // A line that has left one file for another, or has got a new id, is the same record's.
  const left = new Map<string, Placed>();
  for (const { file, after, before } of comparisons) {
    for (const row of (before[0] ?? TableFile.EMPTY).rows.values())
      if (!after.rows.has(row.id)) left.set(`${file.table}/${row.id}`, { path: file.path, row });
  }
  return comparisons.flatMap(({ file, after, before }) =>
    [...after.rows.values()]
      .filter((row) => !before.some((version) => sameRow(row, version?.rows.get(row.id))))
      .map((row) => ({
        file,
        line: { path: file.path, row },
        previous:
          placeIn(file, before[0]?.rows.get(row.id)) ??
          left.get(`${file.table}/${row.id}`) ??
          left.get(`${file.table}/${textOf(row.value[RENAMED_FROM])}`),
      })),
  );
}

function fromGit(found: Pick<FoundLine, 'file' | 'line' | 'previous'>): FoundLine {
  const { file, line } = found;
  return { ...found, isCommitted: true, other: placeIn(file, file.last?.rows.get(line.row.id)), held: () => [] };
}

function placeIn({ path }: ExportToRead, row: Row | undefined): Placed | undefined {
  return row && { path, row };
}
