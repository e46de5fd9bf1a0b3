import { join } from 'node:path';
import type { Repository } from './repository.js';
import { git, gitText } from './runner.js';

/** Packs the ledger's loose objects, with those of recently replayed commits. It never walks the code's history. */
export function packLedger(repo: Repository, ref: string): void {
  const recent = gitText(repo, ['rev-list', '--walk-reflogs', '--max-count=1000', ref, '--'], { allow: [128] });
  const flags = [
    '--revs',
    '--unpacked',
    '--incremental',
    '--local',
    '--non-empty',
    '--delta-base-offset',
    '--window=4',
    '--quiet',
  ];
  const input = [ref, ...recent.split('\n').filter(Boolean), ''].join('\n');
  git(repo, ['pack-objects', ...flags, join(repo.commonDir, 'objects', 'pack', 'pack')], { input });
  git(repo, ['prune-packed', '--quiet']);
}
