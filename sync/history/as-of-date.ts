import { type Commit, independentCommits, listCommits } from '../git/commits.js';
import type { Repository } from '../git/repository.js';
import { mergesDraft } from '../store/versions/merge-versions.js';

/** The last commit written by then on each line of history, the latest first. */
export function commitsAsOf(repo: Repository, tip: string, date: Date): string[] {
  const reached = new Set([tip]);
  const found: Commit[] = [];
  // Replayed commits keep their authors' dates, which therefore are not in order.
  for (const commit of listCommits(repo, [tip])) {
    if (!reached.has(commit.oid)) continue;
    if (timeOf(commit) <= date.getTime()) found.push(commit);
    else for (const parent of mergesDraft(commit) ? commit.parents.slice(0, 1) : commit.parents) reached.add(parent);
  }
  const latestFirst = found.toSorted((first, second) => timeOf(second) - timeOf(first));
  return independentCommits(
    repo,
    latestFirst.map(({ oid }) => oid),
  );
}

function timeOf({ author }: Commit): number {
  return Number.parseInt(author.when, 10) * 1000;
}
