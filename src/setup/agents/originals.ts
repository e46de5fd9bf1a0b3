// A file with only our hook in it may have been `{}`, empty or absent before. To undo a set-up, we must know which.
import { realpathSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { unlessCode } from '../../../merge/error.js';
import { hexDigest } from '../../../merge/hash.js';
import { isReadOnlyError, readState, removeFile, replaceFile } from '../../../sync/disk/files.js';
import type { Repository } from '../../../sync/git/repository.js';
import { git, gitText } from '../../../sync/git/runner.js';
import { decodeFile } from './text-file.js';
import type { ManagedPart } from './types.js';

const VERSIONS_SEARCHED = 20;

export function keepOriginal(repo: Repository, path: string, text: string | undefined): void {
  // Settings may hold tokens.
  unlessReadOnly(() => replaceFile(notePath(repo, path), JSON.stringify({ text }), { mode: 0o600 }));
}

export function forgetOriginal(repo: Repository, path: string): void {
  unlessReadOnly(() => removeFile(notePath(repo, path)));
}

/** The text before any set-up, or `undefined` if there was no file. Git knows it when a teammate did the set-up. */
export function originalOf(repo: Repository, part: ManagedPart, path: string): string | undefined {
  const note = readState<{ text?: string }>(notePath(repo, path));
  if (note) return note.text;
  const file = relative(realpathSync.native(repo.root), path).split(sep).join('/');
  // Git exits with 128 for no commits, a path outside the checkout, or a commit without the file.
  const options = { allow: [128] };
  const commits = gitText(repo, ['rev-list', `--max-count=${VERSIONS_SEARCHED}`, 'HEAD', '--', file], options);
  for (const commit of commits.split('\n').filter(Boolean)) {
    const { status, stdout } = git(repo, ['cat-file', 'blob', `${commit}:${file}`], options);
    const text = status === 0 ? unlessCode(['INVALID_INPUT'], () => decodeFile(file, stdout).text) : undefined;
    if (text === undefined || !part.isManaged(text)) return text;
  }
  return undefined;
}

function notePath({ stateDir }: Repository, path: string): string {
  return join(stateDir, 'before-setup', `${hexDigest('sha256', path).slice(0, 16)}.json`);
}

/** Agents' sandboxes often make `.git` read-only. Git's history then stands in for the note. */
function unlessReadOnly(write: () => unknown): void {
  try {
    write();
  } catch (error) {
    if (!isReadOnlyError(error)) throw error;
  }
}
