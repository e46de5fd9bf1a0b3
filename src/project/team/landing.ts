// Whether submitted code is on the default branch. When in doubt, it is not.
import { type Commit, isAncestor, listCommits, mergeBases } from '../../../sync/git/commits.js';
import { hasCommit } from '../../../sync/git/objects.js';
import type { Repository } from '../../../sync/git/repository.js';
import { git, gitText } from '../../../sync/git/runner.js';
import { idsClosedBy } from '../../model/closing-words.js';
import { type Change, digestFiles, findChange } from './same-change.js';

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
  return (
    findChange(repo, change, landings.commits) ?? (isContained(repo, change.commit, landings) ? 'landed' : 'absent')
  );
}

/** The newest commit that speaks of closing it decides, and git's message for a revert quotes the one that did. */
export function isClosedByMessage(id: string, commits: readonly Pick<Commit, 'message'>[]): boolean {
  const newest = commits.find(({ message }) => idsClosedBy(message).includes(id));
  return newest !== undefined && !/^revert\b/i.test(newest.message);
}

/** The commit is in the branch's history, or merging it would change no file. */
function isContained(repo: Repository, commit: string, { tip, isCurrent }: Landings): boolean {
  if (!hasCommit(repo, commit)) return false;
  if (isAncestor(repo, commit, tip)) return true;
  // The revert of a commit that this clone has yet to fetch would change nothing either.
  if (!isCurrent) return false;
  const merged = git(repo, ['merge-tree', '--write-tree', tip, commit], { allow: NO_CLEAN_MERGE });
  return merged.status === 0 && merged.stdout.toString().trim() === gitText(repo, ['rev-parse', `${tip}^{tree}`]);
}
