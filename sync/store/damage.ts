// Finds the ledger's objects that git has lost. It runs in `sl doctor`, and after git has failed; never before.
import { join } from 'node:path';
import { LedgerError, toLedgerError } from '../../merge/error.js';
import { readText } from '../disk/files.js';
import { type BrokenFilesByOwner, findBrokenFiles } from '../git/integrity/broken-files.js';
import { objectsInSoundIndex } from '../git/integrity/object-files.js';
import { ObjectGraph, SUBMODULE_MODE } from '../git/integrity/object-graph.js';
import { commitsIn, readReflog, type Reflog } from '../git/integrity/reflogs.js';
import { withLocalObjects } from '../git/integrity/scratch-repository.js';
import { isObjectId } from '../git/objects.js';
import { listPacks } from '../git/packs.js';
import { listRefs } from '../git/ref-listing.js';
import { isBrokenRef } from '../git/refs.js';
import { type Repository, userGitDirs } from '../git/repository.js';
import { git, gitText, MEND_THE_CLONE } from '../git/runner.js';
import { FORMAT_PATH } from '../records/format.js';
import { lastKnownTip, listBrokenRefs } from './broken-refs.js';
import { isLedgerRef, usedDataBranches } from './data-branches.js';
import type { Store } from './store.js';
import { Worktree, worktreeGitDir } from './worktree.js';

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
  /** In its manifest and its index. */
  blobs: string[];
}

/** Everything in the clone that leads to the ledger's objects, and what was found there. */
export interface Survey {
  graph: ObjectGraph;
  /** A branch whose file is broken is here with the commit that it had. */
  refs: Ref[];
  /** Ours whose files are broken. */
  brokenRefs: string[];
  reflogs: Reflog[];
  worktrees: Shown[];
  userRefs: Ref[];
}

export interface Damage extends Survey {
  files: BrokenFilesByOwner;
  /** The user's refs whose very commit is gone, or that point into the ledger's damaged history. */
  brokenUserRefs: string[];
}

export function surveyLedger(store: Store, moreTrees: readonly string[] = []): Survey {
  const { repo } = store;
  // Git would leave out a ref whose commit is gone.
  const all = [...listRefs(repo, [], { GIT_REF_PARANOIA: '1' })].map(([ref, oid]) => ({ ref, oid }));
  const isOurs = ownerTest(store);
  const brokenRefs = listBrokenRefs(store);
  const refs = [...all.filter(isOurs), ...lastKnownTips(store, brokenRefs)];
  const reflogs = refs.map(({ ref }) => readReflog(repo, ref));
  const worktrees = listWorktrees(store);
  const graph = withLocalObjects(store, (reader) =>
    new ObjectGraph(repo, reader)
      .walk([...refs.map(({ oid }) => oid), ...reflogs.flatMap(commitsIn), ...worktrees.flatMap((w) => w.commits)])
      .walk(moreTrees, 'tree')
      .walk(
        worktrees.flatMap(({ blobs }) => blobs),
        'blob',
      ),
  );
  if (store.gitConfig.isPartialClone && graph.lost.size > 0) excusePromised(repo, graph);
  const userRefs = [...all.filter((ref) => !isOurs(ref)), ...detachedHeads(repo)];
  return { graph, refs, brokenRefs, reflogs, worktrees, userRefs };
}

export function findDamage(store: Store): Damage {
  const survey = surveyLedger(store);
  const files = findBrokenFiles(store.repo, survey.graph, survey.userRefs);
  return { ...survey, brokenUserRefs: findBrokenUserRefs(store, survey), files };
}

export function findBrokenUserRefs(store: Store, { graph, userRefs }: Survey): string[] {
  return withLocalObjects(store, (reader) => {
    const oids = userRefs.map(({ oid }) => oid);
    // Asking for a blob reads no more than that the object is there.
    const tips = new ObjectGraph(store.repo, reader).walk(oids, 'blob');
    const tags = new ObjectGraph(store.repo, reader).walk(
      oids.filter((oid) => tips.typeOf(oid) === 'tag'),
      'tag',
    );
    const isBroken = (oid: string): boolean => [tips.lost, tags.lost, graph.broken].some((bad) => bad.has(oid));
    return userRefs.flatMap(({ ref, oid }) =>
      [oid, ...(tags.present.get(oid)?.links ?? [])].some(isBroken) ? ref : [],
    );
  });
}

/** Says what is wrong with the ledger's own objects, if anything is. */
export function describeDamage({ graph, files, brokenRefs }: Damage): string | undefined {
  const unreadable = files.ours.loose.length + files.ours.packs.length + brokenRefs.length;
  if (graph.lost.size > 0) return `This clone is damaged: git has lost ${graph.lost.size} of the ledger's objects.`;
  return unreadable > 0 ? `This clone is damaged: git can't read ${unreadable} of the ledger's files.` : undefined;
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

function lastKnownTips(store: Store, refs: readonly string[]): Ref[] {
  return refs.flatMap((ref) => {
    const branch = /^refs\/heads\/(.+)/.exec(ref)?.[1];
    const oid = branch && lastKnownTip(store.with({ branch }));
    return oid ? { ref, oid } : [];
  });
}

function detachedHeads(repo: Repository): Ref[] {
  return userGitDirs(repo).flatMap((gitDir) => {
    const [oid = ''] = readText(join(gitDir, 'HEAD'))?.split(/\W/, 1) ?? [];
    return isObjectId(oid) ? { ref: 'HEAD', oid } : [];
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
    if (!store.isMain && store.tip() === undefined && !isBrokenRef(repo, store.ref)) return [];
    const worktree = new Worktree(repo, store.isMain ? undefined : store.branchDir);
    const log = store.isMain ? commitsIn(readReflog(repo, 'HEAD', worktreeGitDir(repo))) : [];
    const commits = [worktree.head ?? [], worktree.manifest?.commit ?? [], log].flat();
    const files = [...worktree.entries.values()].flatMap(({ mode, oid }) => (mode === SUBMODULE_MODE ? [] : oid));
    return { store, worktree, commits, blobs: [...files, ...(store.isMain ? indexedBlobs(repo) : [])] };
  });
}

/** `git gc` keeps what the hidden worktree's index lists, and fails if that is lost. */
function indexedBlobs(repo: Repository): string[] {
  const env = { GIT_INDEX_FILE: join(worktreeGitDir(repo), 'index') };
  return gitText(repo, ['ls-files', '--stage'], { env, allow: [128] }).match(/(?<=^100\d{3} )\w+/gm) ?? [];
}

/** Git's rule: a partial clone may lack what an object in a promisor pack refers to. */
function excusePromised(repo: Repository, graph: ObjectGraph): void {
  for (const name of listPacks(repo, 'promisor'))
    for (const oid of objectsInSoundIndex(repo, name) ?? [])
      for (const link of graph.present.get(oid)?.links ?? []) if (graph.typeOf(link) !== 'commit') graph.excuse(link);
}
