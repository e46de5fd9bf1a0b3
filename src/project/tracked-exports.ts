import { trackedPaths } from '../../sync/exports/git-versions.js';
import { currentBranch } from '../../sync/git/refs.js';
import type { Project } from './project.js';

/** The exports that git tracks on this code branch. A checkout of the sync branch holds the ledger's own files. */
export function trackedExports({ repo, store }: Project): string[] {
  if (repo.checkout === undefined || currentBranch(repo) === store.branch) return [];
  return trackedPaths(repo, store.schema.findExports(repo.checkout));
}
