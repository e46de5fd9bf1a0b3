import { MAX_FILE_BYTES } from '../../merge/codec/limits.js';
import { TableFile } from '../../merge/codec/table-file.js';
import { type Entry, findBlobs } from '../git/objects.js';
import type { Repository } from '../git/repository.js';
import { gitText } from '../git/runner.js';
import type { Store } from '../store/store.js';
import { FORMAT_PATH } from '../records/format.js';

/** A version of an export that git holds. */
export type GitVersion =
  | { kind: 'commit'; blob: Entry; commit: string }
  /** A staged version, or a side of an unfinished merge. */
  | { kind: 'index'; blob: Entry; parent: Entry | undefined; isMergeSide: boolean };

const MOST_OLD_VERSIONS = 100;

/** For each path in the checkout, its versions in HEAD and in the index, with one process for all. */
export function currentVersions(repo: Repository, paths: readonly string[]): GitVersion[][] {
  const places = ['HEAD:', ':0:', ':1:', ':2:', ':3:'];
  const found = findReadable(
    repo,
    paths.flatMap((path) => places.map((place) => place + path)),
  );
  const isCommitted = found.some((blob, index) => blob && index % places.length === 0);
  const commit = isCommitted ? gitText(repo, ['rev-parse', '--verify', 'HEAD']) : '';
  return paths.map((_, index) => {
    const [committed, staged, ancestor, ...sides] = found.slice(index * places.length, (index + 1) * places.length);
    const inIndex = (blob: Entry | undefined, parent: Entry | undefined, isMergeSide: boolean): GitVersion[] =>
      blob && blob.oid !== committed?.oid ? [{ kind: 'index', blob, parent, isMergeSide }] : [];
    return [
      ...(committed ? [{ kind: 'commit' as const, blob: committed, commit }] : []),
      ...inIndex(staged, committed, false),
      ...sides.flatMap((side) => inIndex(side, ancestor, true)),
      ...inIndex(ancestor, ancestor, true),
    ];
  });
}

/** The latest versions on any code branch, for a file that `git restore --source` may have put there. */
export function oldVersions({ repo, branch }: Store, path: string): GitVersion[] {
  const codeRefs = ['--single-worktree', '--exclude=refs/specledger/*', `--exclude=refs/*/${branch}`, '--all'];
  const commits = gitText(repo, ['rev-list', `--max-count=${MOST_OLD_VERSIONS}`, ...codeRefs, '--', path])
    .split('\n')
    .filter(Boolean);
  const found = findReadable(
    repo,
    commits.flatMap((commit) => [`${commit}:${path}`, `${commit}:${FORMAT_PATH}`]),
  );
  return commits.flatMap((commit, index) => {
    const [blob, ledgerMarker] = found.slice(2 * index, 2 * index + 2);
    return blob && !ledgerMarker ? { kind: 'commit' as const, blob, commit } : [];
  });
}

/** The paths that are in git's index. */
export function trackedPaths(repo: Repository, paths: readonly string[]): string[] {
  const stages = [':0:', ':2:', ':3:'];
  const names = paths.flatMap((path) => stages.map((stage) => stage + path));
  const found = names.length > 0 ? findBlobs(repo, names) : [];
  return paths.filter((_, index) => stages.some((_stage, offset) => found[index * stages.length + offset]));
}

/** When the file that git last wrote or staged at that path was made, in Unix milliseconds. Only `--debug` tells. */
export function indexedAt(repo: Repository, path: string): number | undefined {
  const listing = gitText(repo, ['ls-files', '--debug', '--', path]);
  const [, seconds, nanoseconds] = /^ +ctime: (\d+):(\d+)$/m.exec(listing) ?? [];
  return seconds === undefined ? undefined : Number(seconds) * 1000 + Number(nanoseconds) / 1e6;
}

export function findReadable(repo: Repository, names: readonly string[]): (Entry | undefined)[] {
  if (names.length === 0) return [];
  return findBlobs(repo, names).map((blob) => (blob && blob.size <= MAX_FILE_BYTES ? blob : undefined));
}

/** Its broken lines are left out. Those that `sound` has too need no parsing. */
export function readVersion({ blobs }: Store, blob: Entry | undefined, sound: TableFile): TableFile {
  return blob ? blobs.file(blob).verify((row) => row.hasSameLine(sound.rows.get(row.id))) : TableFile.EMPTY;
}
