import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { LedgerError } from '../../merge/error.js';
import { listFolder, readText, statOf } from '../disk/files.js';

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
  for (let folder = realpathSync(cwd); ; folder = dirname(folder)) {
    const gitDir = linkedGitDir(folder) ?? join(folder, '.git');
    if (basename(gitDir) === WORKTREE_NAME) continue;
    if (existsSync(join(gitDir, 'HEAD'))) return describe(folder, realpathSync(gitDir));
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
    if (dirname(folder) === folder) {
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

function describe(root: string, gitDir: string): Repository {
  const commonDir = realpathSync(resolve(gitDir, readText(join(gitDir, 'commondir'))?.trim() ?? '.'));
  const config = readText(join(commonDir, 'config')) ?? '';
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
