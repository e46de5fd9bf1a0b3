import { join } from 'node:path';
import type { Repository } from './repository.js';
import { git, gitInBackground, gitText } from './runner.js';

/**
 * Packs the ledger's loose objects, with those of recently replayed commits. It never walks the code's history.
 * Large files take long, so they are packed in the background, and their loose copies go the next time.
 */
export function packLedger(repo: Repository, ref: string, { isLarge }: { isLarge: boolean }): void {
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
  const args = ['pack-objects', ...flags, join(repo.commonDir, 'objects', 'pack', 'pack')];
  const input = [ref, ...recent.split('\n').filter(Boolean), ''].join('\n');
  if (!isLarge) git(repo, args, { input });
  git(repo, ['prune-packed', '--quiet']);
  if (isLarge) gitInBackground(repo, args, input);
}
