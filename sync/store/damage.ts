// Finds the ledger's objects that git has lost. It runs in `sl doctor`, and after git has failed; never before.
import { join } from 'node:path';
import { LedgerError, toLedgerError } from '../../merge/error.js';
import { readText } from '../disk/files.js';
import { type BrokenFiles, findBrokenFiles } from '../git/integrity/broken-files.js';
import { objectsInSoundIndex } from '../git/integrity/object-files.js';
import { ObjectGraph } from '../git/integrity/object-graph.js';
import { commitsIn, readReflog, type Reflog } from '../git/integrity/reflogs.js';
import { withoutLazyFetch } from '../git/integrity/scratch-repository.js';
import { listPacks } from '../git/packs.js';
import { listRefs } from '../git/ref-listing.js';
import { type Repository, userGitDirs, WORKTREE_NAME } from '../git/repository.js';
import { git, MEND_THE_CLONE } from '../git/runner.js';
import { FORMAT_PATH } from '../records/format.js';
import { isLedgerRef, usedDataBranches } from './data-branches.js';
import type { Store } from './store.js';
import { Worktree } from './worktree.js';

export interface Ref {
  ref: string;
  oid: string;
}

/** A hidden worktree, with the store of the branch that it shows. */
export interface Shown {
  store: Store;
  worktree: Worktree;
  /** All that it names: in its manifest, its HEAD and the log of that. */
  commits: string[];
}

/** Everything in the clone that leads to the ledger's objects, and what was found there. */
export interface Survey {
  graph: ObjectGraph;
  refs: Ref[];
  reflogs: Reflog[];
  worktrees: Shown[];
  userRefs: Ref[];
}

export interface Damage extends Survey {
  files: Record<'ours' | 'users', BrokenFiles>;
  /** The user's refs whose very commit is gone, or that point into the ledger's damaged history. */
  brokenUserRefs: string[];
}

export function surveyLedger(store: Store, moreTrees: readonly string[] = []): Survey {
  const { repo } = store;
  // Git would leave out a ref whose commit is gone.
  const all = [...listRefs(repo, [], { GIT_REF_PARANOIA: '1' })].map(([ref, oid]) => ({ ref, oid }));
  const isOurs = ownerTest(store);
  const refs = all.filter(isOurs);
  const reflogs = refs.map(({ ref }) => readReflog(repo, ref));
  const worktrees = listWorktrees(store);
  const graph = withReader(store, (reader) =>
    new ObjectGraph(repo, reader)
      .walk([...refs.map(({ oid }) => oid), ...reflogs.flatMap(commitsIn), ...worktrees.flatMap((w) => w.commits)])
      .walk(moreTrees, 'tree')
      .walk(
        worktrees.flatMap(({ worktree }) => blobsOf(worktree)),
        'blob',
      ),
  );
  if (store.gitConfig.isPartialClone && graph.lost.size > 0) excusePromised(repo, graph);
  return { graph, refs, reflogs, worktrees, userRefs: [...all.filter((ref) => !isOurs(ref)), ...detachedHeads(repo)] };
}

export function findDamage(store: Store): Damage {
  const survey = surveyLedger(store);
  const { graph, userRefs } = survey;
  const tips = userRefs.map(({ oid }) => oid);
  // Asking for a blob reads no more than that the object is there.
  const { lost } = withReader(store, (reader) => new ObjectGraph(store.repo, reader).walk(tips, 'blob'));
  const brokenUserRefs = userRefs.flatMap(({ ref, oid }) => (lost.has(oid) || graph.broken.has(oid) ? ref : []));
  return { ...survey, brokenUserRefs, files: findBrokenFiles(store.repo, graph, userRefs) };
}

/** Says what is wrong with the ledger's own objects, if anything is. */
export function describeDamage({ graph, files }: Damage): string | undefined {
  const unreadable = files.ours.loose.length + files.ours.packs.length;
  if (graph.lost.size > 0) return `This clone is damaged: git has lost ${graph.lost.size} of the ledger's objects.`;
  return unreadable > 0 ? `This clone is damaged: git can't read ${unreadable} of its object files.` : undefined;
}

/** Git's words for a lost object are many, and some blame the remote. So after a failure the objects are looked at. */
export function blameDamage(store: Store, failure: unknown): LedgerError {
  const error = toLedgerError(failure);
  if ('lost_objects' in error.details) return error;
  try {
    const damage = findDamage(store);
    const message = describeDamage(damage);
    if (message === undefined) return error;
    const details = { ...error.details, lost_objects: damage.graph.lost.size };
    return Object.assign(new LedgerError('GIT_FAILED', message, MEND_THE_CLONE, details), { cause: error });
  } catch (second) {
    // What stopped the command may stop this look too, and the first failure is the one to tell.
    if (toLedgerError(second).code === 'INTERNAL') throw second;
    return error;
  }
}

export function blobsOf(worktree: Worktree): string[] {
  return [...worktree.entries.values()].flatMap(({ mode, oid }) => (mode === '160000' ? [] : oid));
}

function withReader<T>({ repo, gitConfig }: Store, work: (reader: Repository) => T): T {
  return gitConfig.isPartialClone ? withoutLazyFetch(repo, work) : work(repo);
}

function detachedHeads(repo: Repository): Ref[] {
  return userGitDirs(repo).flatMap((gitDir) => {
    const oid = /^[0-9a-f]{40,}/.exec(readText(join(gitDir, 'HEAD')) ?? '')?.[0];
    return oid === undefined ? [] : { ref: 'HEAD', oid };
  });
}

/** A branch is ours by its name, unless `sync.branch` names one that is plainly no ledger. */
function ownerTest(store: Store): (ref: Ref) => boolean {
  const { repo, mainBranch } = store;
  const isUsedHere = new Worktree(repo).manifest?.branch === mainBranch;
  return ({ ref, oid }) => {
    if (!isLedgerRef(store, ref)) return false;
    if (isUsedHere || ref.startsWith('refs/specledger/')) return true;
    const { status, stdout } = git(repo, ['ls-tree', '--full-tree', oid, '--', FORMAT_PATH], { allow: [1, 128] });
    return status !== 0 || stdout.length > 0;
  };
}

function listWorktrees(any: Store): Shown[] {
  const { repo } = any;
  return usedDataBranches(any).flatMap((name) => {
    const store = any.onDataBranch(name);
    // Git may prune the commits of a data branch that was deleted.
    if (!store.isMain && store.tip() === undefined) return [];
    const worktree = new Worktree(repo, store.isMain ? undefined : store.branchDir);
    const log = store.isMain ? commitsIn(readReflog(repo, 'HEAD', worktreeGitDir(repo))) : [];
    return { store, worktree, commits: [worktree.head ?? [], worktree.manifest?.commit ?? [], log].flat() };
  });
}

export function worktreeGitDir({ commonDir }: Repository): string {
  return join(commonDir, 'worktrees', WORKTREE_NAME);
}

/** Git's rule: a partial clone may lack what an object in a promisor pack refers to. */
function excusePromised(repo: Repository, graph: ObjectGraph): void {
  for (const name of listPacks(repo, 'promisor'))
    for (const oid of objectsInSoundIndex(repo, name) ?? [])
      for (const link of graph.present.get(oid)?.links ?? []) if (graph.typeOf(link) !== 'commit') graph.excuse(link);
}
