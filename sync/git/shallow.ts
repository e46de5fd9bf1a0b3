import { join } from 'node:path';
import { readText } from '../disk/files.js';
import { readRef } from './refs.js';
import type { Repository } from './repository.js';
import { gitText } from './runner.js';

/** Whether a shallow fetch has left out older commits of those refs. */
export function isHistoryCut(repo: Repository, refs: readonly string[]): boolean {
  const cuts = readText(join(repo.commonDir, 'shallow'));
  const tips = cuts ? refs.flatMap((name) => readRef(repo, name) ?? []) : [];
  if (tips.length === 0) return false;
  // A first commit that was fetched at a depth stays listed, though it has no parents to fetch.
  const isCut = (root: string): boolean =>
    cuts?.includes(root) === true && /^parent /m.test(gitText(repo, ['cat-file', 'commit', root]));
  return gitText(repo, ['rev-list', '--max-parents=0', ...tips, '--'])
    .split('\n')
    .some(isCut);
}
