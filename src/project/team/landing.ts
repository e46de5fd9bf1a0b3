// Whether submitted code is on the default branch. When in doubt, it is not.
import { type Commit, isAncestor, listCommits, mergeBases } from '../../../sync/git/commits.js';
import { hasCommit } from '../../../sync/git/objects.js';
import type { Repository } from '../../../sync/git/repository.js';
import { git, gitText } from '../../../sync/git/runner.js';
import { idsClosedBy } from '../../model/closing-words.js';
import { type Change, digestFiles, findChange, type Range } from './same-change.js';

/** The default branch, and what it has gained since some commit. */
export interface Landings {
  tip: string;
  /** Newest first. */
  commits: Commit[];
  /** False in a clone that has not fetched as far as that commit. */
  isCurrent: boolean;
}

const MOST_SEARCHED = 2000;
// Git before 2.38 has no `merge-tree --write-tree`, and ends with a usage error.
const NO_CLEAN_MERGE = [1, 128, 129];

/** What merging that commit would bring. Nothing, if it would bring nothing. */
export function changeOnBranch(repo: Repository, commit: string, tip: string): Change | undefined {
  const [fork] = mergeBases(repo, commit, tip);
  const files = fork && digestFiles(repo, fork, commit);
  if (!fork || !files) return undefined;
  return { commit, fork, commits: Number(gitText(repo, ['rev-list', '--count', commit, `^${tip}`, '--'])), files };
}

export function landingsSince(repo: Repository, base: string, tip: string): Landings {
  if (!hasCommit(repo, base)) return { tip, commits: [], isCurrent: false };
  const commits = listCommits(repo, [`--max-count=${MOST_SEARCHED}`, tip, `^${base}`]);
  return { tip, commits, isCurrent: isAncestor(repo, base, tip) };
}

/** By a merge, a squash or a rebase. */
export function judgeChange(repo: Repository, change: Change, landings: Landings): 'landed' | 'reverted' | 'absent' {
  const { fork, commit } = change;
  const isHere = hasCommit(repo, commit);
  const merged = isHere && isAncestor(repo, commit, landings.tip) ? { from: fork, to: commit } : undefined;
  const found = findChange(repo, change, landings.commits) ?? merged;
  if (found) return found === 'reverted' || isSaidReverted(repo, found, landings.commits) ? 'reverted' : 'landed';
  // The revert of a commit that this clone has yet to fetch would change nothing either.
  return isHere && landings.isCurrent && changesNothing(repo, commit, landings.tip) ? 'landed' : 'absent';
}

export function isClosedByMessage(repo: Repository, id: string, commits: readonly Commit[]): boolean {
  const closing = closingCommit(id, commits);
  const [from] = closing?.parents ?? [];
  return closing !== undefined && from !== undefined && !isSaidReverted(repo, { from, to: closing.oid }, commits);
}

/** The newest commit that speaks of closing it decides, and git's message for a revert quotes the one that did. */
export function closingCommit<T extends Pick<Commit, 'message'>>(id: string, commits: readonly T[]): T | undefined {
  const newest = commits.find(({ message }) => idsClosedBy(message).includes(id));
  return newest && !/^revert\b/i.test(newest.message) ? newest : undefined;
}

/** Git's message also tells of a revert that is partial, or that had to follow a rename. */
function isSaidReverted(repo: Repository, { from, to }: Range, commits: readonly Commit[]): boolean {
  const isWithin = ({ oid }: Commit): boolean => isAncestor(repo, oid, to) && !isAncestor(repo, oid, from);
  const mergedIt = ({ oid, parents: [first = '', second] }: Commit): boolean =>
    second !== undefined && isAncestor(repo, to, oid) && !isAncestor(repo, to, first);
  const undone = new Set<Commit>();
  for (const revert of commits) {
    // A revert that was reverted does not count.
    if (undone.has(revert)) continue;
    for (const [, named = ''] of revert.message.matchAll(/This reverts commit ([\da-f]{7,})/g)) {
      const target = commits.find(({ oid }) => oid.startsWith(named));
      if (!target) continue;
      if ((isWithin(target) || mergedIt(target)) && !isWithin(revert)) return true;
      undone.add(target);
    }
  }
  return false;
}

function changesNothing(repo: Repository, commit: string, tip: string): boolean {
  const merged = git(repo, ['merge-tree', '--write-tree', tip, commit], { allow: NO_CLEAN_MERGE });
  return merged.status === 0 && merged.stdout.toString().trim() === gitText(repo, ['rev-parse', `${tip}^{tree}`]);
}
