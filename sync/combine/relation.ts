import { type Commit, listCommits } from '../git/commits.js';
import type { Repository } from '../git/repository.js';
import { gitText } from '../git/runner.js';
import { sourceOf } from '../store/sources.js';

export interface Tips {
  ours: string | undefined;
  remote: string | undefined;
  synced: string | undefined;
}

/** How our branch stands to the remote's. */
export interface Relation {
  /** The remote no longer has the commit that we last synced with. */
  isRewritten: boolean;
  /** What our unpublished commits build on: the common ancestor, or after a rewrite the commit last synced. */
  base: string | undefined;
  /** Oldest first. */
  unpublished: Commit[];
  localAhead: number;
  remoteAhead: number;
  /** Whether a commit that only one side has took in a code branch's change. */
  hasChangesFromGit?: boolean;
}

const SIGNIFICANT_COMMITS = 5;

export function relate(repo: Repository, { ours, remote, synced }: Tips): Relation {
  if (ours === remote) return { isRewritten: false, base: ours, unpublished: [], localAhead: 0, remoteAhead: 0 };
  const hasBoth = ours !== undefined && remote !== undefined;
  const commits = listCommits(
    repo,
    hasBoth ? ['--left-right', '--boundary', `${ours}...${remote}`] : [ours ?? remote ?? ''],
  );
  const side = (mark: string, tip: string | undefined): Commit[] =>
    commits.filter((commit) => (hasBoth ? commit.mark === mark : tip !== undefined));
  const [local, theirs, boundary] = [side('<', ours), side('>', remote), side('-', undefined)];
  // A mark that is not in our own history any more says nothing about the remote.
  const isRewritten = local.some(({ oid }) => oid === synced);
  const common = hasBoth && boundary.length > 1 ? gitText(repo, ['merge-base', ours, remote]) : boundary[0]?.oid;
  const base = isRewritten ? synced : common;
  return {
    isRewritten,
    base,
    unpublished: firstParentChain(local, ours, base),
    localAhead: local.length,
    remoteAhead: theirs.length,
    hasChangesFromGit: [...local, ...theirs].some((commit) => sourceOf(commit) === 'git'),
  };
}

export function isDiverged({ localAhead, remoteAhead }: Relation): boolean {
  return localAhead > 0 && remoteAhead > 0;
}

export function isSignificant({ localAhead, remoteAhead }: Relation): boolean {
  return Math.min(localAhead, remoteAhead) >= SIGNIFICANT_COMMITS;
}

function firstParentChain(commits: Commit[], tip: string | undefined, base: string | undefined): Commit[] {
  const byOid = new Map<string | undefined, Commit>(commits.map((commit) => [commit.oid, commit]));
  const chain: Commit[] = [];
  for (let commit = byOid.get(tip); commit && commit.oid !== base; commit = byOid.get(commit.parents[0]))
    chain.push(commit);
  return chain.toReversed();
}
