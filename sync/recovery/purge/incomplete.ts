// A partial clone lacks the versions from before it was made. After a purge, its host may have dropped them too.
import { hasCode } from '../../../merge/error.js';
import { ObjectGraph } from '../../git/integrity/object-graph.js';
import { withoutLazyFetch } from '../../git/integrity/scratch-repository.js';
import { prefetchVersions } from '../../git/partial-clone.js';
import type { Store } from '../../store/store.js';
import type { WholeCommit } from './commits.js';

/** Those of the commits whose files can't all be had. */
export function incompleteCommits({ repo, gitConfig }: Store, commits: readonly WholeCommit[]): Set<string> {
  const remote = gitConfig.promisorRemote;
  if (remote === undefined || commits.length === 0) return new Set();
  try {
    prefetchVersions(
      repo,
      remote,
      commits.map(({ oid }) => oid),
      [],
    );
    return new Set();
  } catch (error) {
    if (!hasCode(error, 'GIT_FAILED')) throw error;
    const trees = commits.map(({ tree }) => tree);
    const { broken } = withoutLazyFetch(repo, (reader) => new ObjectGraph(repo, reader).walk(trees, 'tree'));
    return new Set(commits.flatMap(({ oid, tree }) => (broken.has(tree) ? oid : [])));
  }
}
