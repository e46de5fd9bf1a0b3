// Whether submitted code is on the default branch. When in doubt, it is not.
import { stringsOf } from '../../../merge/codec/json.js';
import { type Commit, isAncestor, listCommits, mergeBases } from '../../../sync/git/commits.js';
import { hasCommit } from '../../../sync/git/objects.js';
import type { Repository } from '../../../sync/git/repository.js';
import { git, gitText } from '../../../sync/git/runner.js';
import { idsClosedBy } from '../../model/closing-words.js';
import type { Submission } from '../../model/team-types.js';
import { digestPatches, type PatchDigest } from './patch-digest.js';

/** Code that waits to be merged. A clone that never had the branch knows it by the digests alone. */
export type Change = Pick<Submission, 'commit' | 'patch' | 'patches'>;

// A longer branch is known only as a whole.
const MOST_PATCHES = 50;
const MOST_SEARCHED = 2000;
// Git before 2.38 has no `merge-tree --write-tree`, and ends with a usage error.
const NO_CLEAN_MERGE = [1, 128, 129];

/** What merging that commit would bring, and where it left the default branch. Nothing, if it would bring nothing. */
export function changeOnBranch(repo: Repository, commit: string, tip: string): (Change & { fork: string }) | undefined {
  const [fork] = mergeBases(repo, commit, tip);
  const patch = fork && digestPatches(repo, [{ oid: commit, parents: [fork] }]).get(commit)?.forward;
  if (!fork || !patch) return undefined;
  const own = listCommits(repo, ['--no-merges', commit, `^${tip}`]);
  const digests = own.length > 1 && own.length <= MOST_PATCHES ? [...digestPatches(repo, own).values()] : [];
  return { commit, fork, patch, ...(digests.length > 0 && { patches: digests.map(({ forward }) => forward) }) };
}

/** The commits that came after `base`, oldest first. None, if this clone has not fetched that far. */
export function commitsSince(repo: Repository, base: string, tip: string): Commit[] {
  if (!hasCommit(repo, base)) return [];
  return listCommits(repo, [`--max-count=${MOST_SEARCHED}`, tip, `^${base}`]).toReversed();
}

/** By a merge, a squash or a rebase. `since` holds the commits among which it may be. */
export function judgeChange(
  repo: Repository,
  change: Change,
  tip: string,
  since: readonly Commit[],
): 'landed' | 'reverted' | 'absent' {
  const seen = [...digestPatches(repo, since, [change.patch, ...stringsOf(change.patches)]).values()];
  const verdict = judgeByDigests(change, seen);
  return verdict === 'absent' && isContained(repo, change.commit, tip) ? 'landed' : verdict;
}

/** `seen` holds the digests of the default branch's commits, oldest first. The change is there whole, or commit by commit. */
export function judgeByDigests(
  { patch, patches }: Omit<Change, 'commit'>,
  seen: readonly PatchDigest[],
): 'landed' | 'reverted' | 'absent' {
  const own = stringsOf(patches);
  const lastOf = (side: keyof PatchDigest, digest: string): number =>
    seen.findLastIndex((other) => other[side] === digest);
  // A commit's patch is also brought, and undone, by the whole one.
  const states = (own.length > 0 ? own : [patch]).map((digest) => {
    const [brought, undone] = (['forward', 'reverse'] as const).map((side) =>
      Math.max(lastOf(side, digest), lastOf(side, patch)),
    );
    return Math.sign((brought ?? -1) - (undone ?? -1));
  });
  if (states.every((state) => state > 0)) return 'landed';
  return states.every((state) => state < 0) ? 'reverted' : 'absent';
}

/** The newest commit that speaks of closing it decides, and git's message for a revert quotes the one that did. */
export function isClosedByMessage(id: string, commits: readonly Pick<Commit, 'message'>[]): boolean {
  const last = commits.findLast(({ message }) => idsClosedBy(message).includes(id));
  return last !== undefined && !/^revert\b/i.test(last.message);
}

/** The commit is in the branch's history, or merging it would change no file. */
function isContained(repo: Repository, commit: string, tip: string): boolean {
  if (!hasCommit(repo, commit)) return false;
  if (isAncestor(repo, commit, tip)) return true;
  const merged = git(repo, ['merge-tree', '--write-tree', tip, commit], { allow: NO_CLEAN_MERGE });
  return merged.status === 0 && merged.stdout.toString().trim() === gitText(repo, ['rev-parse', `${tip}^{tree}`]);
}
