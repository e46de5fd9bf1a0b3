import { dirname, join, resolve } from 'node:path';
import { normalizeText } from '../../merge/codec/decode.js';
import { listFolder, readBytes, readText, removeFile, statOf } from '../disk/files.js';
import { clearStaleLock, readSymbolicRef } from '../git/refs.js';
import { type Repository, WORKTREE_NAME } from '../git/repository.js';
import { git } from '../git/runner.js';
import type { Tree } from './tree.js';

/** The users' checkouts that have this branch checked out. */
export function checkoutsOf(repo: Repository, ref: string): Repository[] {
  const worktrees = join(repo.commonDir, 'worktrees');
  const gitDirs = [
    repo.commonDir,
    ...listFolder(worktrees)
      .filter((name) => name !== WORKTREE_NAME)
      .map((name) => join(worktrees, name)),
  ];
  return gitDirs
    .filter((gitDir) => readSymbolicRef(repo, gitDir, 'HEAD') === ref)
    .flatMap((gitDir) => {
      const link = gitDir === repo.commonDir ? gitDir : resolve(gitDir, readText(join(gitDir, 'gitdir'))?.trim() ?? '');
      const root =
        gitDir === repo.gitDir
          ? repo.checkout
          : link.endsWith('.git') && statOf(join(dirname(link), '.git'))
            ? dirname(link)
            : undefined;
      return root !== undefined && statOf(join(gitDir, 'index')) ? [{ ...repo, root, checkout: root, gitDir }] : [];
    });
}

/** Moving the branch under a checkout would show as changes there, so its index and unedited files move along. */
export function moveCheckout(checkout: Repository, from: Tree, to: Tree): void {
  const paths = from.changedPaths(to);
  if (paths.length === 0) return;
  const unedited = paths.filter((path) => {
    const file = join(checkout.root, path);
    const bytes = statOf(file)?.isFile() ? readBytes(file) : undefined;
    const previous = from.bytes(path);
    return !bytes || (previous !== undefined && normalizeText(bytes).equals(normalizeText(previous)));
  });
  const lines = paths.map((path) => {
    const entry = to.entries.get(path);
    return `${entry?.mode ?? 0} ${entry?.oid ?? from.entries.get(path)?.oid}\t${path}\0`;
  });
  clearStaleLock(join(checkout.gitDir, 'index.lock'));
  git(checkout, ['update-index', '-z', '--index-info'], { input: lines.join('') });
  for (const path of unedited)
    if (!to.entries.has(path) && isInsideCheckout(path)) removeFile(join(checkout.root, path));
  const written = unedited.filter((path) => to.entries.has(path) && isInsideCheckout(path));
  git(checkout, ['checkout-index', '--force', '-u', '-z', '--stdin'], {
    input: written.map((path) => `${path}\0`).join(''),
  });
}

function isInsideCheckout(path: string): boolean {
  return !path.split(/[\\/]/).some((part) => ['..', '.git'].includes(part.toLowerCase()));
}
