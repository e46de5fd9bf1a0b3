import { join } from 'node:path';
import { statOf } from '../../sync/disk/files.js';
import type { Project } from '../project/project.js';

/** Advice on SpecLedger's Go program is only for a project that has its manifest, or commits issue files as it does. */
export function usesSpecLedger({ repo }: Project, trackedExports: readonly string[]): boolean {
  return (
    statOf(join(repo.root, 'specledger', 'specledger.yaml')) !== undefined ||
    trackedExports.some((path) => path.endsWith('/issues.jsonl'))
  );
}
