// A digest of a change that survives a squash or a rebase. `git patch-id` would not do: it takes in the lines around a
// change, ignores white space, and gives different ids in different versions of git.
import { createHash } from 'node:crypto';
import { hexDigest } from '../../../merge/hash.js';
import {
  type ChangedEntries,
  type CommitRef,
  type Patch,
  readChangedEntries,
  readPatches,
} from '../../../sync/git/patches.js';
import type { Repository } from '../../../sync/git/repository.js';

export interface PatchDigest {
  forward: string;
  /** That of the change that undoes it. */
  reverse: string;
}

/** A digest starts with that of its paths, so that most commits are ruled out without reading their files. */
const PATHS_LENGTH = 8;
const LINES_LENGTH = 16;

/** Of what each commit changed against its first parent. With `like`, only of those that may equal one of these. */
export function digestPatches(
  repo: Repository,
  commits: readonly CommitRef[],
  like?: readonly string[],
): Map<string, PatchDigest> {
  const entries = readChangedEntries(repo, commits);
  const wanted = like && new Set(like.map((digest) => digest.slice(0, PATHS_LENGTH)));
  const candidates = commits.flatMap((commit) => {
    const files = entries.get(commit.oid);
    if (!files || files.size === 0) return [];
    const paths = hexDigest('sha256', [...files.keys()].join('\0')).slice(0, PATHS_LENGTH);
    return wanted?.has(paths) === false ? [] : { ...commit, files, paths };
  });
  const patches = readPatches(repo, candidates);
  return new Map(
    candidates.map(({ oid, files, paths }) => {
      const [before, after] = (['before', 'after'] as const).map((side) => digestSide(files, patches.get(oid), side));
      const joined = (from = '', to = ''): string => paths + hexDigest('sha256', from + to).slice(0, LINES_LENGTH);
      return [oid, { forward: joined(before, after), reverse: joined(after, before) }];
    }),
  );
}

function digestSide(files: ChangedEntries, patch: Patch | undefined, side: 'before' | 'after'): string {
  const hash = createHash('sha256');
  for (const sides of files.values()) hash.update(`${sides[side]?.mode ?? ''} `);
  for (const [path, lines] of patch ?? []) {
    hash.update(`\n@${path}`);
    for (const line of lines[side === 'before' ? 'removed' : 'added']) hash.update('\n ').update(line);
  }
  return hash.digest('hex');
}
