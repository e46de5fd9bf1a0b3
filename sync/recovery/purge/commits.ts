// Which commits of this clone are the ledger's.
import { hasCode } from '../../../merge/error.js';
import type { Author } from '../../git/commits.js';
import { findBlobs } from '../../git/objects.js';
import { ObjectGraph } from '../../git/integrity/object-graph.js';
import { commitsIn, readReflog } from '../../git/integrity/reflogs.js';
import { withLocalObjects, withoutLazyFetch } from '../../git/integrity/scratch-repository.js';
import { prefetchVersions } from '../../git/partial-clone.js';
import type { Repository } from '../../git/repository.js';
import { gitText } from '../../git/runner.js';
import { ledgerRefPatterns, listRefs } from '../../git/ref-listing.js';
import { FORMAT_PATH } from '../../records/format.js';
import { isLedgerRef } from '../../store/data-branches.js';
import type { Store } from '../../store/store.js';

export interface WholeCommit {
  oid: string;
  tree: string;
  parents: string[];
  author: Author;
  committer: Author;
  message: string;
}

const FIELDS = ['%H', '%T', '%P', '%an', '%ae', '%ad', '%cn', '%ce', '%cd', '%B'];

/** Parents come before their children, and otherwise the oldest first. */
export function listWholeCommits(repo: Repository, tips: readonly string[], except: readonly string[]): WholeCommit[] {
  const format = `--format=%x00${FIELDS.join('%x00')}%x00`;
  const flags = ['--date-order', '--reverse', '--encoding=UTF-8', '--date=raw', format];
  const fields = revList(repo, flags, [...tips, ...except.map((oid) => `^${oid}`)]).split('\0');
  const person = ([name = '', email = '', when = '']: string[]): Author => ({ name, email, when });
  const commits: WholeCommit[] = [];
  for (let start = 1; start < fields.length; start += FIELDS.length + 1) {
    const [oid = '', tree = '', parents = '', ...rest] = fields.slice(start, start + FIELDS.length);
    const [author, committer, message = ''] = [person(rest), person(rest.slice(3)), rest[6]];
    commits.push({ oid, tree, parents: parents.split(' ').filter(Boolean), author, committer, message });
  }
  return commits;
}

/** The branches, what was fetched of them, the marks and the backups, each with its commit. */
export function ledgerRefs(store: Store): Map<string, string> {
  const { repo, mainBranch } = store;
  const refs = new Map([...listRefs(repo, ledgerRefPatterns(mainBranch))].filter(([ref]) => isLedgerRef(store, ref)));
  // Code is never rewritten, whatever its branch is called.
  const own = new Set(withMarker(repo, [...refs.values()]));
  return new Map([...refs].filter(([, commit]) => own.has(commit)));
}

/** Those refs' commits, and the ones that they were at before. */
export function ledgerTips(store: Store): string[] {
  const { repo } = store;
  const refs = ledgerRefs(store);
  const earlier = [...refs.keys()].flatMap((ref) => commitsIn(readReflog(repo, ref)));
  return withMarker(repo, presentCommits(repo, [...refs.values(), ...earlier]));
}

/** Code that has merged the sync branch has the format's marker too. But it also has an ancestor that is not ours. */
export function ledgersAmong(store: Store, unreachable: readonly string[], known: readonly string[]): string[] {
  const { repo } = store;
  const marked = withLocalObjects(store, (reader) => withMarker(reader, unreachable));
  const lines = revList(repo, ['--no-walk', '--parents'], [...known, ...marked])
    .split('\n')
    .filter(Boolean);
  const own = new Map(lines.map((line) => line.split(' ')).map(([commit = '', ...parents]) => [commit, parents]));
  const present = new Set(presentCommits(repo, [...own.values()].flat()));
  const reachable = new Set(revList(repo, [], [...ledgerRefs(store).values()]).split('\n'));
  const isForeign = (parent: string): boolean => present.has(parent) && !own.has(parent) && !reachable.has(parent);
  for (let size = Infinity; own.size < size;) {
    size = own.size;
    for (const [commit, parents] of [...own].toReversed()) if (parents.some(isForeign)) own.delete(commit);
  }
  return [...new Set([...known, ...own.keys()])];
}

function withMarker(repo: Repository, commits: readonly string[]): string[] {
  const names = commits.map((oid) => `${oid}:${FORMAT_PATH}`);
  const markers = names.length === 0 ? [] : findBlobs(repo, names);
  return commits.filter((_, index) => markers[index]);
}

/** Those that git still has. A partial clone does not fetch the others. */
export function presentCommits(repo: Repository, commits: readonly string[]): string[] {
  return revList(repo, ['--no-walk'], commits).split('\n').filter(Boolean);
}

function revList(repo: Repository, flags: readonly string[], revisions: readonly string[]): string {
  const input = revisions.map((revision) => `${revision}\n`).join('');
  return gitText(repo, ['rev-list', '--ignore-missing', '--missing=allow-any', ...flags, '--stdin'], { input });
}

/**
 * Those of the commits whose files can't all be had. A partial clone lacks the versions from before it was made, and
 * after a purge its host may have dropped them too.
 */
export function incompleteCommits({ repo, gitConfig }: Store, commits: readonly WholeCommit[]): Set<string> {
  const remote = gitConfig.promisorRemote;
  if (remote === undefined || commits.length === 0) return new Set();
  try {
    const oids = commits.map(({ oid }) => oid);
    prefetchVersions(repo, remote, oids, []);
    return new Set();
  } catch (error) {
    if (!hasCode(error, 'GIT_FAILED')) throw error;
    const trees = commits.map(({ tree }) => tree);
    const { broken } = withoutLazyFetch(repo, (reader) => new ObjectGraph(repo, reader).walk(trees, 'tree'));
    return new Set(commits.flatMap(({ oid, tree }) => (broken.has(tree) ? oid : [])));
  }
}
