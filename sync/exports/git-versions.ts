import { diffFiles } from '../../merge/changes.js';
import { MAX_FILE_BYTES } from '../../merge/codec/limits.js';
import { TableFile } from '../../merge/codec/table-file.js';
import { sameRow } from '../../merge/equality.js';
import { listCommits } from '../git/commits.js';
import { type Entry, findBlobs } from '../git/objects.js';
import type { Repository } from '../git/repository.js';
import { gitText } from '../git/runner.js';
import type { Store } from '../store/store.js';
import { CodeHistory } from './code-history.js';
import type { ChangedExport } from './scan.js';
import type { SeenVersions } from './seen-versions.js';

/** What git holds of an export. */
export interface GitVersions {
  head: TableFile | undefined;
  /** Only if it differs from HEAD's. */
  staged: TableFile | undefined;
  /** Set if HEAD is new to this clone. `bases` is the file at each merge base with the commits that it has read. */
  unseenHead: { bases: TableFile[]; isFirst: boolean; history: CodeHistory } | undefined;
  isStagedUnseen: boolean;
  /** For `SeenVersions`, once the ledger has these versions. */
  names: string[];
}

/** Asks git about all the files at once. */
export function withGitVersions(
  store: Store,
  seen: SeenVersions,
  commit: string | undefined,
  changed: readonly ChangedExport[],
): (ChangedExport & GitVersions)[] {
  const basesByKey = new Map<string, string[]>();
  const baseCommits = changed.map(({ path }) => {
    const key = seen.commits(path).join();
    const bases = basesByKey.get(key) ?? mergeBasesWith(store.repo, commit, seen.commits(path));
    basesByKey.set(key, bases);
    return bases;
  });
  const names = changed.flatMap(({ gitPath }, index) =>
    [commit ?? 'HEAD', ':0', ...(baseCommits[index] ?? [])].map((place) => `${place}:${gitPath}`),
  );
  const found = findBlobs(store.repo, names).map((blob) => (blob && blob.size <= MAX_FILE_BYTES ? blob : undefined));
  store.blobs.preload(found.flatMap((blob) => blob ?? []));

  return changed.map((file, index) => {
    const bases = baseCommits[index] ?? [];
    const [head, inIndex, ...baseBlobs] = found.splice(0, 2 + bases.length);
    const staged = inIndex?.oid === head?.oid ? undefined : inIndex;
    // Broken lines are left out. Those that the file has too need no parsing.
    const read = (blob: Entry): TableFile =>
      store.blobs.file(blob).verify((row) => row.hasSameLine(file.file.rows.get(row.id)));
    const range = commit && head && !bases.includes(commit) ? [commit, ...bases.map((base) => `^${base}`)] : [];
    const history = new CodeHistory(store.repo, file.gitPath, range);
    const readHead = (): GitVersions['unseenHead'] => {
      const earlier = baseBlobs.flatMap((blob) => (blob ? read(blob) : []));
      const starts = earlier.length > 0 ? earlier : [TableFile.EMPTY];
      return { bases: starts.map((base) => withLastLines(base, file, history)), isFirst: !earlier[0], history };
    };
    const isNewVersion = !baseBlobs.some((blob) => blob?.oid === head?.oid);
    const stagedName = `${head?.oid ?? ''}..${staged?.oid}`;
    const isStagedUnseen = staged !== undefined && !seen.names(file.path).includes(stagedName);
    return {
      ...file,
      head: head && read(head),
      staged: staged && read(staged),
      unseenHead: range.length > 0 ? readHead() : undefined,
      isStagedUnseen,
      names: [...(isNewVersion ? range.slice(0, 1) : []), ...(isStagedUnseen ? [stagedName] : [])],
    };
  });
}

/**
 * One commit changes a line, and the next changes it back. No base shows that, so the file's last line is the previous
 * one. So it is where there is no base, and a commit has held that last line.
 */
function withLastLines(base: TableFile, { file, last = file }: ChangedExport, history: CodeHistory): TableFile {
  const held = diffFiles(last, file).removed.filter((earlier) => {
    const rows = history.rowsOf(earlier.id).map(({ row }) => row);
    const isAsNow = [...rows, base.rows.get(earlier.id)].map((row) => sameRow(row, file.rows.get(earlier.id)));
    const cameBack = isAsNow.includes(false) && isAsNow.includes(true, isAsNow.indexOf(false));
    return cameBack || (base === TableFile.EMPTY && rows.some((row) => sameRow(row, earlier)));
  });
  return held.length > 0 ? TableFile.read(base.write(new Map(held.map((row) => [row.id, row])))) : base;
}

/** The paths that are in git's index. */
export function trackedPaths(repo: Repository, paths: readonly string[]): string[] {
  const stages = [':0:', ':2:', ':3:'];
  const names = paths.flatMap((path) => stages.map((stage) => stage + path));
  const found = names.length > 0 ? findBlobs(repo, names) : [];
  return paths.filter((_, index) => stages.some((_stage, offset) => found[index * stages.length + offset]));
}

function mergeBasesWith(repo: Repository, commit: string | undefined, seen: readonly string[]): string[] {
  if (commit === undefined || seen.length === 0) return [];
  if (seen.includes(commit)) return [commit];
  // Git may have pruned a commit that was amended or rebased.
  const present = listCommits(repo, ['--ignore-missing', '--no-walk', ...seen]).map(({ oid }) => oid);
  if (present.length === 0) return [];
  const bases = gitText(repo, ['merge-base', '--all', commit, ...present], { allow: [1] });
  return bases.split('\n').filter(Boolean);
}
