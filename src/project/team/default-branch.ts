import { FETCH_FLAGS } from '../../../sync/git/invocation.js';
import { hasCommit } from '../../../sync/git/objects.js';
import { locksOfTrackingRef, readRef, readSymbolicRef } from '../../../sync/git/refs.js';
import { type Deadline, gitOverNetwork } from '../../../sync/git/runner.js';
import { isLedgerBranch } from '../../../sync/store/data-branches.js';
import { ruleBroken } from '../../text/errors.js';
import type { Project } from '../project.js';
import { chooseRemoteName } from '../remote.js';

/** The code branch on which work counts as done. */
export interface DefaultBranch {
  name: string;
  /** None in a repository without remotes. */
  remote: string | undefined;
  /** As last fetched. */
  tip: string;
}

const USUAL_NAMES = ['main', 'master', 'trunk'];

/** The ledger may be private, or have a remote of its own with no code. Then the code's is `origin`. */
export function findDefaultBranch(project: Project): DefaultBranch | undefined {
  const { remotes } = project.store.gitConfig;
  if (remotes.length === 0) return defaultBranchOf(project, undefined);
  return codeRemotes(project).flatMap((remote) => defaultBranchOf(project, remote) ?? [])[0];
}

export function requireDefaultBranch(project: Project): DefaultBranch {
  const branch = findDefaultBranch(project);
  if (branch) return branch;
  throw ruleBroken(
    'The default branch of the code is not known.',
    'Push or fetch it, then run `git remote set-head origin BRANCH`.',
  );
}

/** Only `git clone` notes which branch is the default. Elsewhere this asks the remote, and says if it has to guess. */
export async function learnDefaultBranch(project: Project, signal?: AbortSignal): Promise<void> {
  const { repo, inform } = project;
  const remote = findDefaultBranch(project)?.remote ?? codeRemotes(project).at(-1);
  if (remote === undefined || readSymbolicRef(repo, repo.commonDir, `refs/remotes/${remote}/HEAD`)) return;
  const { status } = await gitOverNetwork(
    repo,
    ['remote', 'set-head', '--auto', '--', remote],
    deadlineOf(project, signal),
  );
  const guess = status !== 0 && findDefaultBranch(project);
  if (guess)
    inform(
      `${labelOf(guess)} is taken as the default branch.`,
      `\`git remote set-head ${remote} BRANCH\` names another.`,
    );
}

/** A shallow or single-branch clone keeps no note of what it has pushed, so there this asks the remote for the branch. */
export async function untrackedTip(project: Project, branch: string): Promise<string[]> {
  const { repo, store } = project;
  const remote = findDefaultBranch(project)?.remote;
  if (remote === undefined || store.gitConfig.get(`remote.${remote}.fetch`)?.includes('*')) return [];
  const { stdout } = await gitOverNetwork(
    repo,
    ['ls-remote', '--', remote, `refs/heads/${branch}`],
    deadlineOf(project),
  );
  return (stdout.toString().match(/^[\da-f]+/gm) ?? []).filter((oid) => hasCommit(repo, oid));
}

function codeRemotes(project: Project): string[] {
  const { remotes } = project.store.gitConfig;
  const wanted = new Set([chooseRemoteName(project), remotes.length === 1 ? remotes[0] : 'origin']);
  return [...wanted].flatMap((name) => remotes.find((remote) => remote === name) ?? []);
}

function deadlineOf({ store }: Project, signal?: AbortSignal): Deadline {
  return { at: Date.now() + store.options.timeoutMs, signal };
}

/** With no remote named, the local one. */
export function defaultBranchOf({ repo, settings }: Project, remote: string | undefined): DefaultBranch | undefined {
  const prefix = remote === undefined ? 'refs/heads/' : `refs/remotes/${remote}/`;
  const named = remote && readSymbolicRef(repo, repo.commonDir, `${prefix}HEAD`)?.slice(prefix.length);
  for (const name of [named, ...USUAL_NAMES]) {
    const tip = name && !isLedgerBranch(settings['sync.branch'], name) && readRef(repo, prefix + name);
    if (name && tip) return { name, remote, tip };
  }
  return undefined;
}

export function labelOf({ name, remote }: DefaultBranch): string {
  return remote === undefined ? name : `${remote}/${name}`;
}

/** Moves only its remote-tracking branch. Work can go on with the last fetch, so a failure is a warning. */
export async function fetchDefaultBranch(project: Project, signal: AbortSignal | undefined): Promise<void> {
  const { repo, warn } = project;
  const branch = findDefaultBranch(project);
  if (branch?.remote === undefined) return;
  const ref = `refs/remotes/${labelOf(branch)}`;
  const args = ['fetch', ...FETCH_FLAGS, '--', branch.remote, `+refs/heads/${branch.name}:${ref}`];
  const { status } = await gitOverNetwork(repo, args, deadlineOf(project, signal), [], locksOfTrackingRef(repo, ref));
  // Git also fails when another fetch has just moved the ref.
  if (status !== 0 && !signal?.aborted && readRef(repo, ref) === branch.tip)
    warn(
      `${labelOf(branch)} could not be fetched, so code that was merged lately is not seen.`,
      `\`git fetch ${branch.remote}\` says why.`,
    );
}
