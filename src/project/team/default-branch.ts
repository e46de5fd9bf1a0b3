import { FETCH_FLAGS } from '../../../sync/git/invocation.js';
import { locksOfTrackingRef, readRef, readSymbolicRef } from '../../../sync/git/refs.js';
import { gitOverNetwork } from '../../../sync/git/runner.js';
import { isLedgerBranch } from '../../../sync/store/data-branches.js';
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
  const wanted = [chooseRemoteName(project), remotes.length === 1 ? remotes[0] : 'origin'];
  return [...new Set(wanted)].flatMap((remote) => (remote && defaultBranchOf(project, remote)) || [])[0];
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
  const { repo, store, warn } = project;
  const branch = findDefaultBranch(project);
  if (branch?.remote === undefined) return;
  const ref = `refs/remotes/${labelOf(branch)}`;
  const args = ['fetch', ...FETCH_FLAGS, '--', branch.remote, `+refs/heads/${branch.name}:${ref}`];
  const deadline = { at: Date.now() + store.options.timeoutMs, signal };
  const { status } = await gitOverNetwork(repo, args, deadline, [], locksOfTrackingRef(repo, ref));
  // Git also fails when another fetch has just moved the ref.
  if (status !== 0 && !signal?.aborted && readRef(repo, ref) === branch.tip)
    warn(
      `${labelOf(branch)} could not be fetched, so code that was merged lately is not seen.`,
      `\`git fetch ${branch.remote}\` says why.`,
    );
}
