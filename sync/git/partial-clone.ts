// A partial clone fetches each missing object when git first needs it, one at a time. These ask for all at once.
import { noteGrowth, PACK_BYTES } from './growth.js';
import { FETCH_FLAGS, FETCH_SETTINGS } from './invocation.js';
import { objectId } from './objects.js';
import type { Repository } from './repository.js';
import { git, gitText } from './runner.js';

/** A diff asks for all its files at once. */
export function prefetchFiles(repo: Repository, commit: string): void {
  git(repo, ['diff-tree', '-r', '--shortstat', objectId(repo, Buffer.alloc(0), 'tree'), commit]);
}

/** The folders of these commits, which only a treeless clone lacks. */
export function prefetchFolders(repo: Repository, remote: string, commits: readonly string[]): void {
  fetchMissing(repo, remote, ['--filter=blob:none'], commits);
}

/** The versions that those files have in these commits. */
export function prefetchVersions(
  repo: Repository,
  remote: string,
  commits: readonly string[],
  paths: readonly string[],
): void {
  fetchMissing(repo, remote, ['--sparse', '--full-history'], [...commits, '--', ...paths]);
}

function fetchMissing(repo: Repository, remote: string, flags: string[], input: readonly string[]): void {
  const args = ['rev-list', '--objects', '--no-walk', '--missing=print', ...flags, '--stdin'];
  const listed = gitText(repo, args, { input: `${input.join('\n')}\n` }).split('\n');
  const missing = listed.filter((line) => line.startsWith('?')).map((line) => line.slice(1));
  if (missing.length === 0) return;
  git(repo, ['fetch', ...FETCH_FLAGS, '--no-filter', '--stdin', '--', remote], {
    input: `${missing.join('\n')}\n`,
    // If the server heard of our commits, it would take it that we have their files.
    config: [...FETCH_SETTINGS, 'fetch.negotiationAlgorithm=noop'],
  });
  noteGrowth(repo, PACK_BYTES);
}
