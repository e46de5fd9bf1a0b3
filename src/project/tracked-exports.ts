import { join } from 'node:path';
import { statOf } from '../../sync/disk/files.js';
import { trackedPaths } from '../../sync/exports/git-versions.js';
import { currentBranch } from '../../sync/git/refs.js';
import type { Project } from './project.js';

/** The exports that git tracks on this code branch. A checkout of the sync branch holds the ledger's own files. */
export function trackedExports({ repo, store }: Project): string[] {
  if (repo.checkout === undefined || currentBranch(repo) === store.branch) return [];
  return trackedPaths(repo, store.schema.findExports(repo.checkout));
}

/** Advice on SpecLedger's Go program is only for a project that has its manifest, or commits issue files as it does. */
export function usesSpecLedger({ repo }: Project, tracked: readonly string[]): boolean {
  return (
    statOf(join(repo.root, 'specledger', 'specledger.yaml')) !== undefined ||
    tracked.some((path) => path.endsWith('/issues.jsonl'))
  );
}
