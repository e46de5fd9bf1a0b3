import { dirname, join, resolve } from 'node:path';
import { normalizeText } from '../../merge/codec/decode.js';
import { readBytes, readText, removeFile, statOf } from '../disk/files.js';
import { changeIndex, lockIndex, unlockIndex } from '../git/index-lock.js';
import { gitDirsOn } from '../git/refs.js';
import type { Repository } from '../git/repository.js';
import { git } from '../git/runner.js';
import type { Tree } from '../records/tree.js';

/** The users' checkouts that have this branch checked out. */
export function checkoutsOf(repo: Repository, ref: string): Repository[] {
  return gitDirsOn(repo, ref).flatMap((gitDir) => {
    const root = checkoutRoot(repo, gitDir);
    return root !== undefined && statOf(join(gitDir, 'index')) ? [{ ...repo, root, checkout: root, gitDir }] : [];
  });
}

/** A bare repository has no checkout, and neither has a linked worktree whose folder was removed. */
function checkoutRoot(repo: Repository, gitDir: string): string | undefined {
  if (gitDir === repo.gitDir) return repo.checkout;
  const dotGit = gitDir === repo.commonDir ? gitDir : resolve(gitDir, readText(join(gitDir, 'gitdir'))?.trim() ?? '.');
  const root = dirname(dotGit);
  return dotGit.endsWith('.git') && statOf(join(root, '.git')) ? root : undefined;
}

/** Keeps the user's git out of the branch's checkouts while it moves. If one is busy, this throws and nothing moves. */
export function withCheckoutsLocked<T>(repo: Repository, ref: string, move: () => T): T {
  const checkouts = checkoutsOf(repo, ref);
  try {
    for (const checkout of checkouts) lockIndex(checkout);
    return move();
  } finally {
    for (const checkout of checkouts) unlockIndex(checkout);
  }
}

/** Moving the branch under a checkout would show as changes there, so its index and unedited files move along. */
export function moveCheckout(checkout: Repository, from: Tree, to: Tree): void {
  const paths = from.changedPaths(to);
  if (paths.length === 0) return;
  const unedited = paths.filter((path) => {
    const file = join(checkout.root, path);
    const bytes = statOf(file)?.isFile() ? readBytes(file) : undefined;
    // After a kill, the file may have moved ahead of the index.
    return (
      !bytes ||
      [from.bytes(path), to.bytes(path)].some(
        (version) => version && normalizeText(bytes).equals(normalizeText(version)),
      )
    );
  });
  const lines = paths.map((path) => {
    const entry = to.entries.get(path);
    return `${entry?.mode ?? 0} ${entry?.oid ?? from.entries.get(path)?.oid}\t${path}\0`;
  });
  changeIndex(checkout, (env) => {
    git(checkout, ['update-index', '-z', '--index-info'], { input: lines.join(''), env });
    for (const path of unedited)
      if (!to.entries.has(path) && isInsideCheckout(path)) removeFile(join(checkout.root, path));
    const written = unedited.filter((path) => to.entries.has(path) && isInsideCheckout(path));
    git(checkout, ['checkout-index', '--force', '-u', '-z', '--stdin'], {
      input: written.map((path) => `${path}\0`).join(''),
      env,
    });
  });
}

function isInsideCheckout(path: string): boolean {
  return !path.split(/[\\/]/).some((part) => ['..', '.git'].includes(part.toLowerCase()));
}
