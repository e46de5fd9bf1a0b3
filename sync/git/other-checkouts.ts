import { realpathSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { unlessCode } from '../../merge/error.js';
import { ifPresent, listFolder, readText, statOf } from '../disk/files.js';
import { findRepository, linkedGitDir, type Repository, WORKTREE_NAME } from './repository.js';

/** The clone's other worktrees. One that is gone, or that belongs to the repository this was copied from, is none. */
export function otherCheckouts(repo: Repository): Repository[] {
  const worktrees = join(repo.commonDir, 'worktrees');
  const linked = listFolder(worktrees)
    .filter((name) => name !== WORKTREE_NAME)
    .map((name) => join(worktrees, name))
    .flatMap((gitDir) => {
      const root = dirname(resolve(gitDir, readText(join(gitDir, 'gitdir'))?.trim() ?? ''));
      const target = linkedGitDir(root);
      return target !== undefined && ifPresent(() => realpathSync.native(target)) === gitDir ? root : [];
    });
  const isMainElsewhere = repo.gitDir !== repo.commonDir && basename(repo.commonDir) === '.git';
  const main = isMainElsewhere && statOf(join(repo.commonDir, 'index')) ? [dirname(repo.commonDir)] : [];
  // Git may be making or removing one just now, as for a job of `sl work`. Its folder then leads nowhere, or upwards.
  return [...main, ...linked]
    .flatMap((root) => unlessCode(['ENOENT', 'NOT_A_REPOSITORY'], () => findRepository(root)) ?? [])
    .filter(
      ({ commonDir, gitDir, checkout }) =>
        commonDir === repo.commonDir && gitDir !== repo.gitDir && checkout !== undefined,
    );
}
