import { realpathSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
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
  return [...main, ...linked]
    .map(findRepository)
    .filter(({ gitDir, checkout }) => gitDir !== repo.gitDir && checkout !== undefined);
}
