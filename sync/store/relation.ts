import { type Commit, isMerge, listCommits, mergeBases, withoutAncestorsOf } from '../git/commits.js';
import type { Repository } from '../git/repository.js';
import { copiesChanges } from './versions/sources.js';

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
  /** Whether a change may have reached both sides with no commit in common. */
  hasCopiedChanges?: boolean;
  hasMerges?: boolean;
}

const SIGNIFICANT_COMMITS = 5;

export function relate(repo: Repository, { ours, remote, synced }: Tips): Relation {
  if (ours === remote) return { isRewritten: false, base: ours, unpublished: [], localAhead: 0, remoteAhead: 0 };
  const { local, theirs, common } = commitsOfEachSide(repo, ours, remote);
  // A mark that is not in our own history any more says nothing about the remote.
  const isRewritten = local.some(({ oid }) => oid === synced);
  const base = isRewritten ? synced : common;
  return {
    isRewritten,
    base,
    unpublished: firstParentChain(local, ours, base),
    localAhead: local.length,
    remoteAhead: theirs.length,
    hasCopiedChanges: isRewritten || [...local, ...theirs].some((commit) => isMerge(commit) || copiesChanges(commit)),
    hasMerges: [...local, ...theirs].some(isMerge),
  };
}

export function isDiverged({ localAhead, remoteAhead }: Relation): boolean {
  return localAhead > 0 && remoteAhead > 0;
}

export function isSignificant({ localAhead, remoteAhead }: Relation): boolean {
  return Math.min(localAhead, remoteAhead) >= SIGNIFICANT_COMMITS;
}

function commitsOfEachSide(
  repo: Repository,
  ours: string | undefined,
  remote: string | undefined,
): { local: Commit[]; theirs: Commit[]; common?: string | undefined } {
  if (ours === undefined || remote === undefined) {
    const historyOf = (tip: string | undefined): Commit[] => (tip === undefined ? [] : listCommits(repo, [tip]));
    return { local: historyOf(ours), theirs: historyOf(remote) };
  }
  const listed = listCommits(repo, ['--left-right', '--boundary', `${ours}...${remote}`]);
  const marked = (commits: Commit[], wanted: string): Commit[] => commits.filter(({ mark }) => mark === wanted);
  const unshared = listed.filter(({ mark }) => mark !== '-');
  const hasMerge = unshared.some(isMerge);
  const bases = hasMerge ? mergeBases(repo, ours, remote) : marked(listed, '-').map(({ oid }) => oid);
  const commits = hasMerge ? withoutAncestorsOf(repo, unshared, bases) : unshared;
  return { local: marked(commits, '<'), theirs: marked(commits, '>'), common: bases[0] };
}

function firstParentChain(commits: Commit[], tip: string | undefined, base: string | undefined): Commit[] {
  const byOid = new Map<string | undefined, Commit>(commits.map((commit) => [commit.oid, commit]));
  const chain: Commit[] = [];
  for (let commit = byOid.get(tip); commit && commit.oid !== base; commit = byOid.get(commit.parents[0]))
    chain.push(commit);
  return chain.toReversed();
}
