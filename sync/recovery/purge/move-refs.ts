// Moves every ref of the ledger in this clone to the purged history, and forgets where they were.
import { dropEntries, readReflog } from '../../git/integrity/reflogs.js';
import { clearForWriting, locksOfTrackingRef, type RefUpdate, updateRefs } from '../../git/refs.js';
import { userGitDirs } from '../../git/repository.js';
import { git } from '../../git/runner.js';
import type { Transaction } from '../../ledger/transaction.js';
import type { Branch } from '../../store/branch.js';
import { tipsUnder, usedDataBranches } from '../../store/data-branches.js';
import type { Store } from '../../store/store.js';
import { StoredBranch } from '../../store/stored-branch.js';
import { WORKTREE_HEAD } from '../../store/worktree.js';
import { ledgerRefs } from './commits.js';
import type { Rewrite } from './rewrite.js';

/** `beforeMoving` is called when all commits are written. Branches take their worktrees and checkouts along. */
export function moveRefs(transaction: Transaction, rewrite: Rewrite, beforeMoving: () => void): void {
  const { store } = transaction;
  const branches = openBranches(transaction);
  const refs = ledgerRefs(store);
  rewrite.run([...refs.values()]);
  beforeMoving();
  for (const branch of branches) refs.delete(branch.store.ref);
  let others: RefUpdate[] = [...refs].flatMap(([ref, from]) =>
    rewrite.successors.has(from) ? { ref, from, to: rewrite.successorOf(from) } : [],
  );
  for (const branch of branches) {
    const commit = branch.head.commit && rewrite.successorOf(branch.head.commit);
    branch.moveTo({ commit, tree: store.treeAt(commit) }, 'purge', others);
    others = [];
  }
  updateRefs(store.repo, others, 'purge');
}

/** A reflog keeps old commits alive, and repeats their subjects. Of the user's own logs only those entries go. */
export function clearReflogs(store: Store, purged: ReadonlySet<string>): void {
  const { repo } = store;
  const hasLog = (ref: string): boolean => git(repo, ['reflog', 'exists', ref], { allow: [1] }).status === 0;
  const logged = [...ledgerRefs(store).keys(), WORKTREE_HEAD].filter(hasLog);
  for (const ref of logged) {
    clearForWriting(repo, ref);
    git(repo, ['reflog', 'expire', '--expire=all', ref], { locks: locksOfTrackingRef(repo, ref) });
  }
  for (const gitDir of userGitDirs(repo)) dropEntries(repo, readReflog(repo, 'HEAD', gitDir), purged);
  // A table keeps what was deleted from it until it is merged with the later ones.
  if (repo.usesReftable) git(repo, ['pack-refs', '--all']);
}

/** Main comes first. Opening brings back a branch that was deleted by hand, whose commits would else be lost. */
function openBranches({ store, branch: current }: Transaction): Branch[] {
  const names = new Set([...usedDataBranches(store), ...tipsUnder(store, 'refs/heads/').keys()]);
  return [...names].flatMap((name) => {
    const own = store.onDataBranch(name);
    const worktree = own.openWorktree();
    if (own.tip() === undefined && worktree.head === undefined) return [];
    const branch = name === store.dataBranch ? current : new StoredBranch(own, worktree);
    if (branch !== current) branch.open();
    branch.seal();
    return branch;
  });
}
