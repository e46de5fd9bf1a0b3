// We take a checkout's index.lock ourselves, so that it can be held while the branch moves, and so that it has our
// signature if we are killed.
import { constants, copyFileSync, linkSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { hasCode } from '../../merge/error.js';
import { removeFile, renameFile, statOf, TEMP_SUFFIX, writeFile } from '../disk/files.js';
import { lockSignature } from './lock-owner.js';
import { waitForLocks } from './locks.js';
import type { Repository } from './repository.js';

const held = new Set<string>();

/** Waits for the user's git. Call it under the clone's lock. It does nothing if we hold the lock already. */
export function lockIndex(checkout: Repository): void {
  const lock = join(checkout.gitDir, 'index.lock');
  if (held.has(lock)) return;
  const signed = join(checkout.gitDir, `signature${TEMP_SUFFIX}`);
  try {
    do {
      waitForLocks(checkout, [lock]);
      removeFile(signed);
      writeFile(signed, lockSignature());
    } while (!placeIfAbsent(signed, lock));
    held.add(lock);
  } finally {
    removeFile(signed);
  }
}

export function unlockIndex(checkout: Repository): void {
  const lock = join(checkout.gitDir, 'index.lock');
  if (held.delete(lock)) removeFile(lock);
}

/** Lets git change a copy of the index, which then takes its place. As in git, that frees the lock. */
export function changeIndex(checkout: Repository, change: (env: Record<string, string>) => void): void {
  const index = join(checkout.gitDir, 'index');
  const copy = index + TEMP_SUFFIX;
  lockIndex(checkout);
  try {
    removeFile(`${copy}.lock`);
    copyFileSync(index, copy);
    // Git trusts the recorded state only of files that are older than the index, so the copy must be no newer.
    const seconds = Math.floor(Number(statOf(index)?.mtimeMs ?? 0) / 1000);
    utimesSync(copy, seconds, seconds);
    change({ GIT_INDEX_FILE: copy });
    renameFile(copy, index);
  } finally {
    removeFile(copy);
    unlockIndex(checkout);
  }
}

/** A hard link appears with its content in one step. Some file systems have none. */
function placeIfAbsent(source: string, target: string): boolean {
  try {
    try {
      linkSync(source, target);
    } catch (error) {
      if (!hasCode(error, 'EPERM', 'ENOTSUP', 'ENOSYS', 'EISDIR')) throw error;
      copyFileSync(source, target, constants.COPYFILE_EXCL);
    }
    return true;
  } catch (error) {
    if (hasCode(error, 'EEXIST')) return false;
    throw error;
  }
}
