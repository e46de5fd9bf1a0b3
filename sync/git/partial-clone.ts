// A partial clone fetches each missing object when git first needs it, one at a time. These ask for all at once.
import { FETCH_FLAGS } from './invocation.js';
import { objectId } from './objects.js';
import type { Repository } from './repository.js';
import { git, gitText } from './runner.js';

/** A diff asks for all its files at once. */
export function prefetchFiles(repo: Repository, commit: string): void {
  git(repo, ['diff-tree', '-r', '--shortstat', objectId(repo, Buffer.alloc(0), 'tree'), commit]);
}

/** It may fail, as when offline: the reader may not need all of these, and names any that it does need. */
export function prefetchCommits(repo: Repository, remote: string, commits: readonly string[]): void {
  const args = ['rev-list', '--objects', '--no-walk', '--missing=print', '--stdin'];
  const listed = gitText(repo, args, { input: `${commits.join('\n')}\n` }).split('\n');
  const missing = listed.filter((line) => line.startsWith('?')).map((line) => line.slice(1));
  if (missing.length === 0) return;
  git(repo, ['fetch', ...FETCH_FLAGS, '--no-filter', '--stdin', '--', remote], {
    input: `${missing.join('\n')}\n`,
    // If the server heard of our commits, it would take it that we have their files.
    config: ['fetch.negotiationAlgorithm=noop'],
    allow: [1, 128],
  });
}
