// Knows a branch's change in other commits, as after a squash or a rebase, with no need of the branch itself: made again
// where the branch began, they give the very files that the branch had. `git patch-id` would not do. It ignores white
// space, fails when a line nearby has changed, and gives different ids in different versions of git.
import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { hexDigest } from '../../../merge/hash.js';
import { removeTree } from '../../../sync/disk/files.js';
import type { Commit } from '../../../sync/git/commits.js';
import type { Entry } from '../../../sync/git/objects.js';
import { hasCommit, objectId, readBlobs } from '../../../sync/git/objects.js';
import { type ChangedEntries, readChangedEntries } from '../../../sync/git/patches.js';
import type { Repository } from '../../../sync/git/repository.js';
import { git } from '../../../sync/git/runner.js';
import type { Submission } from '../../model/team-types.js';

/** `commits` counts the branch's own, and `files` is a digest of the paths that they change and of what those then hold. */
export type Change = Pick<Submission, 'commit' | 'fork' | 'commits' | 'files'>;

type File = Omit<Entry, 'size'> | undefined;

/** The commits after `from`, up to `to`. */
export interface Range {
  from: string;
  to: string;
}

/** Commits in a row, taken together. */
interface Run extends Range {
  files: ChangedEntries;
}

const PATHS_LENGTH = 8;
const CONTENTS_LENGTH = 16;
// A longer branch is known only when it is squashed.
const LONGEST_RUN = 50;
const MOST_TRIED = 200;
// `git merge-file` ends with the number of conflicts, or 255 for a binary file.
const ANY_EXIT = Array.from({ length: 256 }, (_, code) => code);

/** Nothing, if the two have the same files. */
export function digestFiles(repo: Repository, fork: string, commit: string): string | undefined {
  const files = readChangedEntries(repo, [{ oid: commit, parents: [fork] }]).get(commit);
  if (!files || files.size === 0) return undefined;
  return digestOf(new Map(Array.from(files, ([path, { after }]) => [path, after])));
}

/** Where the change was last made among these commits, unless it was undone since. They come newest first. */
export function findChange(
  repo: Repository,
  change: Change,
  commits: readonly Commit[],
): Range | 'reverted' | undefined {
  const runs = runsWithSamePaths(repo, change, commits).slice(0, MOST_TRIED);
  if (runs.length === 0 || !hasCommit(repo, change.fork)) return undefined;
  const ends = [...new Set(runs.flatMap(({ from, to }) => [from, to]))];
  const sinceFork = readChangedEntries(
    repo,
    ends.map((oid) => ({ oid, parents: [change.fork] })),
  );
  const isChange = (
    { files }: Run,
    start: string,
    [from, to]: readonly ['before' | 'after', 'before' | 'after'],
  ): boolean => {
    const result = new Map<string, File>();
    for (const [path, sides] of files) {
      const moved = sinceFork.get(start)?.get(path);
      const file = moved ? replay(repo, moved.before, sides[from], sides[to]) : sides[to];
      if (file === 'conflict') return false;
      result.set(path, file);
    }
    return digestOf(result) === change.files;
  };
  for (const run of runs) {
    if (isChange(run, run.from, ['before', 'after'])) return run;
    if (isChange(run, run.to, ['after', 'before'])) return 'reverted';
  }
  return undefined;
}

/** This reads no file, so most commits cost next to nothing. */
function runsWithSamePaths(repo: Repository, change: Change, commits: readonly Commit[]): Run[] {
  const entries = readChangedEntries(repo, commits);
  const parentOf = new Map(commits.map(({ oid, parents }) => [oid, parents[0]]));
  const longest = change.commits > LONGEST_RUN ? 1 : change.commits;
  return commits.flatMap(({ oid: to }) => {
    const runs: Run[] = [];
    const files: ChangedEntries = new Map();
    for (
      let [oid, from, length] = [to, parentOf.get(to), 1];
      from && length <= longest;
      [oid, from] = [from, parentOf.get(from)], length++
    ) {
      for (const [path, { before, after }] of entries.get(oid) ?? []) {
        const last = files.has(path) ? files.get(path)?.after : after;
        if (before?.oid === last?.oid && before?.mode === last?.mode) files.delete(path);
        else files.set(path, { before, after: last });
      }
      if (change.files.startsWith(digestPaths(files))) runs.push({ from, to, files: new Map(files) });
    }
    return runs;
  });
}

/** What `target` becomes by the change from `before` to `after`. */
function replay(repo: Repository, target: File, before: File, after: File): File | 'conflict' {
  if (!target || !before || !after || ![target, before, after].every(({ mode }) => mode.startsWith('100')))
    return 'conflict';
  const oids = [target.oid, before.oid, after.oid];
  const blobs = readBlobs(repo, oids);
  const folder = mkdtempSync(join(tmpdir(), 'sl-replay-'));
  try {
    for (const [oid, bytes] of blobs) writeFileSync(join(folder, oid), bytes);
    const { status, stdout } = git(repo, ['merge-file', '-p', ...oids.map((oid) => join(folder, oid))], {
      allow: ANY_EXIT,
    });
    if (status !== 0) return 'conflict';
    return { mode: before.mode === after.mode ? target.mode : after.mode, oid: objectId(repo, stdout) };
  } finally {
    removeTree(folder);
  }
}

function digestOf(files: ReadonlyMap<string, File>): string {
  const contents = [...files.keys()].toSorted().map((path) => `${files.get(path)?.mode} ${files.get(path)?.oid}`);
  return digestPaths(files) + hexDigest('sha256', contents.join('\n')).slice(0, CONTENTS_LENGTH);
}

function digestPaths(files: ReadonlyMap<string, unknown>): string {
  return hexDigest('sha256', [...files.keys()].toSorted().join('\0')).slice(0, PATHS_LENGTH);
}
