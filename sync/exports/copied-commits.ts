import type { Commit } from '../git/commits.js';
import type { Repository } from '../git/repository.js';
import { gitText } from '../git/runner.js';

const MOST_SEARCHED = 200;

/**
 * A rebase or a cherry-pick puts a commit's change on another base, and keeps its author, date and subject.
 * This gives the commits that it may be a copy of, or `elsewhere` if it is a copy of one that this clone lacks.
 */
export function findOriginals(repo: Repository, commit: Commit, path: string): string[] | 'elsewhere' {
  const format = '--format=%H %ct %at %ae %s';
  const args = ['rev-list', `--max-count=${MOST_SEARCHED}`, '--full-history', format, '--all', '--reflog', commit.oid];
  const commits = gitText(repo, [...args, '--', path])
    .split('\n')
    .flatMap((line) => {
      const [, oid, committed, identity, authored] = /^([0-9a-f]+) (\d+) ((\d+) .*)$/.exec(line) ?? [];
      return oid === undefined ? [] : { oid, identity, wasRewritten: committed !== authored };
    });
  const own = commits.find(({ oid }) => oid === commit.oid);
  const twins = commits.filter(({ oid, identity }) => oid !== commit.oid && identity === own?.identity);
  return twins.length === 0 && own?.wasRewritten ? 'elsewhere' : twins.map(({ oid }) => oid);
}
