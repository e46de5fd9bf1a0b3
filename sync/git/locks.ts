// Git's lock files. Those that only our own refs have are cleared when stale. Those that the user's git may hold are
// waited for, and removed only if they are known to be ours.
import { join, relative } from 'node:path';
import { LedgerError } from '../../merge/error.js';
import { removeFile, statOf } from '../disk/files.js';
import { sleep } from '../disk/lock.js';
import { pause } from '../disk/pause.js';
import { dropStaleNotes, isLeftByUs } from './lock-owner.js';
import type { Repository } from './repository.js';

/** Git holds a ref's lock for milliseconds. One of ours that stays this long belongs to a killed process. */
export const STALE_LOCK_AGE = 1000;
/** From this age, `sl doctor --fix` clears a lock that may be the user's. */
export const ABANDONED_LOCK_AGE = 10 * 60_000;
export const LONGEST_LOCK_WAIT = 5000;
const POLL_INTERVAL = 20;

/** With reftable, one lock guards all the refs of a git folder. */
export function reftableLock(gitDir: string): string {
  return join(gitDir, 'reftable', 'tables.list.lock');
}

/** In milliseconds; `undefined` if the lock is free. */
export function lockAge(path: string): number | undefined {
  const stat = statOf(path);
  return stat && Date.now() - Number(stat.mtimeMs);
}

/** Only for a lock that the user's git has no reason to hold for long. */
export function clearStaleLock(path: string): void {
  const deadline = Date.now() + STALE_LOCK_AGE;
  for (let age = lockAge(path); age !== undefined; age = lockAge(path)) {
    if (age >= STALE_LOCK_AGE || Date.now() >= deadline) removeFile(path);
    else pause(POLL_INTERVAL);
  }
}

/** Returns once these shared locks are free, or throws an error that names the one that stays. */
export function waitForLocks(repo: Repository, locks: readonly string[]): void {
  const deadline = Date.now() + LONGEST_LOCK_WAIT;
  while (!areFree(repo, locks, deadline)) pause(POLL_INTERVAL);
}

/** Like `waitForLocks`, for a caller that has a time limit of its own and must not block. `undefined` if they are free. */
export function awaitLocks(repo: Repository, locks: readonly string[], limit: number): Promise<void> | undefined {
  const deadline = Math.min(limit, Date.now() + LONGEST_LOCK_WAIT);
  return areFree(repo, locks, deadline)
    ? undefined
    : sleep(POLL_INTERVAL).then(() => awaitLocks(repo, locks, deadline));
}

function areFree(repo: Repository, locks: readonly string[], deadline: number): boolean {
  for (const lock of locks) {
    if ((lockAge(lock) ?? 0) >= STALE_LOCK_AGE && isLeftByUs(repo, lock)) removeFile(lock);
    const age = lockAge(lock);
    if (age === undefined) continue;
    if (Date.now() >= deadline || age >= ABANDONED_LOCK_AGE) throw lockedError(repo, lock);
    return false;
  }
  dropStaleNotes(repo);
  return true;
}

function lockedError(repo: Repository, lock: string): LedgerError {
  const name = relative(repo.root, lock);
  return new LedgerError(
    'LOCKED',
    `Another git command holds ${name}.`,
    'Let it finish (a commit may be waiting in an editor), then run this again. If no git is running, delete ' +
      'that file; `sl doctor --fix` does so once it is ten minutes old.',
    { lock },
  );
}
