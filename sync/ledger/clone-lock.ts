import { join } from 'node:path';
import { LedgerError } from '../../merge/error.js';
import { isReadOnlyError } from '../disk/files.js';
import type { Release } from '../disk/flock.js';
import { acquireFolderLock, acquireLock } from '../disk/lock.js';
import { share, shareTree } from '../disk/sharing.js';
import { WORKTREE_NAME } from '../git/repository.js';
import type { Store } from '../store/store.js';

const MIN_LOCK_WAIT = 10_000;

/** Where the git folder is read-only, the folder itself is locked. */
export async function lockClone({ repo, options }: Store): Promise<{ release: Release; isReadOnly: boolean }> {
  const wait = Math.max(options.timeoutMs, MIN_LOCK_WAIT);
  const worktrees = join(repo.commonDir, 'worktrees');
  try {
    // An older program, or one that ran before the repository was shared, left these to their owner.
    for (const folder of [join(worktrees, WORKTREE_NAME), repo.stateDir]) shareTree(folder);
    share(worktrees);
    return { release: await acquireLock(join(repo.stateDir, 'lock'), wait), isReadOnly: false };
  } catch (error) {
    if (!isReadOnlyError(error)) throw error;
    return { release: await acquireFolderLock(repo.commonDir, wait), isReadOnly: true };
  }
}

export function readOnlyError({ repo }: Store): LedgerError {
  const hint = 'Edits in the exports are safe. Run the command again where that folder can be written.';
  return new LedgerError('READ_ONLY_REPOSITORY', `This needs to write to ${repo.commonDir}, which is read-only.`, hint);
}
