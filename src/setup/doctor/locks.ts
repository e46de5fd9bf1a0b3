import { join, relative } from 'node:path';
import { listFolder, removeFile } from '../../../sync/disk/files.js';
import { isOpenInAProcess } from '../../../sync/disk/processes.js';
import { isLeftByUs } from '../../../sync/git/lock-owner.js';
import { ABANDONED_LOCK_AGE, clearStaleLock, lockAge, STALE_LOCK_AGE } from '../../../sync/git/locks.js';
import { gitDirsOn } from '../../../sync/git/refs.js';
import { type Repository, userGitDirs, WORKTREE_NAME } from '../../../sync/git/repository.js';
import type { Project } from '../../project/project.js';
import { fault, note, orOk, RUN_FIX, type Symptom } from './symptom.js';

export function checkLocks({ store, repo }: Project): Symptom[] {
  const remote = store.remote();
  const lockOf = (ref: string): string => join(repo.commonDir, `${ref}.lock`);
  const own = locksIn(join(repo.commonDir, 'worktrees', WORKTREE_NAME));
  const shared = userGitDirs(repo).flatMap(locksIn);
  if (remote) own.push(lockOf(remote.syncedRef));
  if (remote) shared.push(lockOf(remote.trackingRef));
  // Where the sync branch is checked out, the user's own git may hold its lock.
  const isCheckedOut = gitDirsOn(repo, store.ref).length > 0;
  if (isCheckedOut) shared.push(lockOf(store.ref));
  else own.push(lockOf(store.ref));
  const hasStayed = (lock: string): boolean => (lockAge(lock) ?? 0) > STALE_LOCK_AGE;
  const symptoms = [
    ...own.filter(hasStayed).map((lock) => staleLock(repo, lock)),
    ...shared.filter(hasStayed).map((lock) => sharedLock(repo, lock)),
  ];
  return orOk(symptoms, 'No stale locks.');
}

/** Those that can stop the ledger. Other programs keep lock files of their own in a git folder. */
function locksIn(gitDir: string): string[] {
  const reftable = join(gitDir, 'reftable');
  return [
    ...['index', 'HEAD', 'shallow', 'packed-refs'].map((name) => join(gitDir, `${name}.lock`)),
    ...listFolder(reftable)
      .filter((name) => name.endsWith('.lock'))
      .map((name) => join(reftable, name)),
  ];
}

function staleLock(repo: Repository, lock: string): Symptom {
  const message = `A killed git left the stale lock ${relative(repo.root, lock)}.`;
  return fault(message, RUN_FIX, () => clearStaleLock(lock));
}

function sharedLock(repo: Repository, lock: string): Symptom {
  if (isLeftByUs(repo, lock)) return staleLock(repo, lock);
  const name = relative(repo.root, lock);
  const isAbandoned = (): boolean => (lockAge(lock) ?? 0) >= ABANDONED_LOCK_AGE && !isOpenInAProcess(lock);
  if (!isAbandoned())
    return note(
      `Another git command holds ${name}, or a killed one left it.`,
      'Let it finish. If no git is running, delete that file; `sl doctor --fix` does so once it is ten minutes old.',
    );
  return fault(
    `The lock ${name} is over ten minutes old, so a killed git probably left it.`,
    'Close any editor that git has opened, then run `sl doctor --fix`.',
    () => isAbandoned() && removeFile(lock),
  );
}
