import { existsSync, realpathSync } from 'node:fs';
import { basename, delimiter, dirname, isAbsolute, join, resolve, sep } from 'node:path';
import { LedgerError } from '../../merge/error.js';
import { listFolder, readText, statOf, unlessDiskRefuses } from '../disk/files.js';
import { parseSharing, setSharing } from '../disk/sharing.js';

export const WORKTREE_NAME = 'specledger.ledger';

export interface Repository {
  /** Where git commands run. Relative remote URLs count from here. */
  root: string;
  /** The user's working tree; a bare repository has none. */
  checkout: string | undefined;
  gitDir: string;
  commonDir: string;
  /** Our folder in the common dir, shared by all linked worktrees. */
  stateDir: string;
  hashAlgorithm: 'sha1' | 'sha256';
  usesReftable: boolean;
}

/** Finds the repository as git does, but without starting it. */
export function findRepository(cwd: string): Repository {
  const ceilings = ceilingFolders();
  for (let folder = realpathSync.native(cwd); ; folder = dirname(folder)) {
    const gitDir = linkedGitDir(folder) ?? join(folder, '.git');
    if (basename(gitDir) === WORKTREE_NAME) continue;
    if (existsSync(join(gitDir, 'HEAD'))) return describe(folder, realpathSync.native(gitDir));
    if (gitDir !== join(folder, '.git')) {
      const message = `${join(folder, '.git')} points to ${gitDir}, which is not a git repository.`;
      throw new LedgerError(
        'NOT_A_REPOSITORY',
        message,
        'If the repository was moved, run `git worktree repair` in it.',
      );
    }
    if (basename(folder) !== '.git' && ['HEAD', 'objects', 'refs'].every((name) => existsSync(join(folder, name)))) {
      return describe(folder, folder);
    }
    // A git folder is found from within, though we name it by the checkout above.
    if (dirname(folder) === folder || (ceilings.includes(dirname(folder)) && basename(folder) !== '.git')) {
      throw new LedgerError(
        'NOT_A_REPOSITORY',
        `${cwd} is not inside a git repository.`,
        'Go to your project, or run `git init` here.',
      );
    }
  }
}

/** The target of a `.git` file. */
export function linkedGitDir(folder: string): string | undefined {
  const target = /^gitdir: (.+?)\r?$/m.exec(readText(join(folder, '.git')) ?? '')?.[1];
  return target === undefined ? undefined : resolve(folder, target);
}

/**
 * Naming a repository to git skips two of its guards, so they are kept here: a bare repository must be the user's own,
 * and not lie in a checkout, where a stranger could have committed it with its config.
 */
export function isOwnBareClone({ root, gitDir }: Repository): boolean {
  if (root !== gitDir) return false;
  if (process.getuid && Number(statOf(gitDir)?.uid) !== process.getuid()) return false;
  for (let folder = gitDir; dirname(folder) !== folder; folder = dirname(folder)) {
    const parent = dirname(folder);
    if (existsSync(join(parent, '.git'))) return linkedGitDir(parent) === gitDir;
  }
  return true;
}

/** The git folders of the user's checkouts: the main one, then those of linked worktrees. */
export function userGitDirs({ commonDir }: Repository): string[] {
  const worktrees = join(commonDir, 'worktrees');
  const linked = listFolder(worktrees).filter((name) => name !== WORKTREE_NAME);
  return [commonDir, ...linked.map((name) => join(worktrees, name))];
}

/** A path as git writes it in its own files, with forward slashes on Windows too. */
export function gitPath(path: string, separator: string = sep): string {
  return path.replaceAll(separator, '/');
}

/** Where the search must not climb to. As in git, the entries after an empty one are taken to hold no links. */
function ceilingFolders(): string[] {
  const entries = process.env.GIT_CEILING_DIRECTORIES?.split(delimiter) ?? [];
  return entries.flatMap((entry, index) => {
    if (!isAbsolute(entry)) return [];
    return entries.slice(0, index).includes('')
      ? resolve(entry)
      : (unlessDiskRefuses(() => realpathSync.native(entry)) ?? []);
  });
}

/** `git init` and `git clone` write it into the repository's own file, wherever it was set. A bare key means true. */
function sharedRepositoryIn(config: string): string {
  const last = [...config.matchAll(/^(?:\[core\])?[ \t]*sharedrepository\b[ \t]*(?:=[ \t]*"?(\w*))?/gim)].at(-1);
  return last ? (last[1] ?? 'true') : 'false';
}

function describe(root: string, gitDir: string): Repository {
  const commonDir = realpathSync.native(resolve(gitDir, readText(join(gitDir, 'commondir'))?.trim() ?? '.'));
  const config = readText(join(commonDir, 'config')) ?? '';
  setSharing(commonDir, parseSharing(sharedRepositoryIn(config)));
  const isBare = root === gitDir || (gitDir === commonDir && /^\s*bare\s*=\s*true/im.test(config));
  return {
    root,
    checkout: isBare ? undefined : root,
    gitDir,
    commonDir,
    stateDir: join(commonDir, 'specledger'),
    hashAlgorithm: /^\s*objectformat\s*=\s*sha256/im.test(config) ? 'sha256' : 'sha1',
    usesReftable: /^\s*refstorage\s*=\s*reftable/im.test(config),
  };
}
