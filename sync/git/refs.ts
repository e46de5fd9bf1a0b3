import { join } from 'node:path';
import { readText, removeFile, statOf } from '../disk/files.js';
import { clearStaleLock, reftableLock } from './locks.js';
import { isObjectId } from './objects.js';
import { type Repository, userGitDirs, WORKTREE_NAME } from './repository.js';
import { git, gitText } from './runner.js';

export interface RefUpdate {
  ref: string;
  /** `undefined` deletes the ref. */
  to: string | undefined;
  /** The update fails unless the ref is here; `null` means that it must not exist. */
  from?: string | null;
}

/** Reads a ref from its file, so that a read command needs no git process. */
export function readRef(repo: Repository, ref: string): string | undefined {
  if (repo.usesReftable) return gitText(repo, ['rev-parse', '--quiet', '--verify', ref], { allow: [1] }) || undefined;
  const loose = readText(join(repo.commonDir, ref))?.trim();
  if (loose !== undefined) return isObjectId(loose) ? loose : undefined;
  const packed = readText(join(repo.commonDir, 'packed-refs')) ?? '';
  const end = packed.indexOf(` ${ref}\n`);
  return end < 0 ? undefined : packed.slice(packed.lastIndexOf('\n', end) + 1, end);
}

/** The ref that a symbolic one such as `HEAD` names. */
export function readSymbolicRef(repo: Repository, gitDir: string, name: string): string | undefined {
  if (repo.usesReftable)
    return gitText(repo, [`--git-dir=${gitDir}`, 'symbolic-ref', '--quiet', name], { allow: [1, 128] }) || undefined;
  return /^ref: (\S+)/.exec(readText(join(gitDir, name)) ?? '')?.[1];
}

/** The commit that the checkout is at. */
export function readHead(repo: Repository): string | undefined {
  if (repo.usesReftable) return readRef(repo, 'HEAD');
  const ref = readSymbolicRef(repo, repo.gitDir, 'HEAD');
  return ref === undefined ? readText(join(repo.gitDir, 'HEAD'))?.trim() : readRef(repo, ref);
}

export function currentBranch(repo: Repository): string | undefined {
  return readSymbolicRef(repo, repo.gitDir, 'HEAD')?.replace(/^refs\/heads\//, '');
}

/** Git applies them in this order, so a kill can leave only the last ones undone. */
export function updateRefs(repo: Repository, updates: readonly RefUpdate[], reason: string): void {
  if (updates.length === 0) return;
  for (const { ref } of updates) clearForWriting(repo, ref);
  const commands = updates.map(({ ref, to, from }) => {
    if (to === undefined) return `delete ${ref}\n`;
    return from === null ? `create ${ref} ${to}\n` : `update ${ref} ${to}${from === undefined ? '' : ` ${from}`}\n`;
  });
  git(repo, ['update-ref', '--no-deref', '-m', `sl: ${reason}`, '--stdin'], {
    input: commands.join(''),
    locks: sharedLocksOf(repo, updates),
  });
}

/** The locks that these updates take, and that the user's git may hold. */
function sharedLocksOf(repo: Repository, updates: readonly RefUpdate[]): string[] {
  if (repo.usesReftable) return [...new Set([repo.commonDir, repo.gitDir])].map(reftableLock);
  return updates.flatMap(({ ref, to }) => {
    const locks = to === undefined ? [join(repo.commonDir, 'packed-refs.lock')] : [];
    locks.push(...locksOfTrackingRef(repo, ref));
    const gitDirs = gitDirsOn(repo, ref);
    if (gitDirs.length > 0) locks.push(join(repo.commonDir, `${ref}.lock`));
    // Git adds to the log of HEAD when the branch under it moves.
    if (gitDirs.includes(repo.gitDir)) locks.push(join(repo.gitDir, 'HEAD.lock'));
    return locks;
  });
}

/** The user's `git fetch` moves a remote-tracking ref too, and holds its lock for as long as their hooks run. */
export function locksOfTrackingRef(repo: Repository, ref: string): string[] {
  return ref.startsWith('refs/remotes/') ? [join(repo.commonDir, `${ref}.lock`)] : [];
}

/** The git folders of the user's checkouts that have this ref checked out. */
export function gitDirsOn(repo: Repository, ref: string): string[] {
  if (!ref.startsWith('refs/heads/')) return [];
  return userGitDirs(repo).filter((gitDir) => readSymbolicRef(repo, gitDir, 'HEAD') === ref);
}

/** Removes what a kill or a power cut leaves in the way of a ref, except a lock that the user's git may hold. */
export function clearForWriting(repo: Repository, ref: string): void {
  if (repo.usesReftable) {
    clearStaleLock(reftableLock(join(repo.commonDir, 'worktrees', WORKTREE_NAME)));
    return;
  }
  const lock = join(repo.commonDir, `${ref}.lock`);
  if (statOf(lock) && !sharedLocksOf(repo, [{ ref, to: undefined }]).includes(lock)) clearStaleLock(lock);
  removeIfBroken(repo, ref);
}

/** Whether its file names neither a commit nor another ref, as after a power cut. */
export function isBrokenRef(repo: Repository, ref: string): boolean {
  const text = repo.usesReftable ? undefined : readText(join(repo.commonDir, ref));
  return text !== undefined && !isObjectId(text.trim()) && !text.startsWith('ref:');
}

export function removeIfBroken(repo: Repository, ref: string): void {
  if (isBrokenRef(repo, ref)) removeFile(join(repo.commonDir, ref));
}

/** Git's rules for a branch name, which also keep it from being read as an option. */
export function isValidRefName(name: string): boolean {
  return (
    name !== '' &&
    name !== 'HEAD' &&
    !/[\p{Cc} ~^:?*[\\]|\.\.|@\{|^[-/]|[/.]$|\/\/|(?:^|\/)\.|\.lock(?:\/|$)|^@$/u.test(name)
  );
}
