import { hasNews } from '../../sync/exchange/report.js';
import type { SyncOptions } from '../../sync/exchange/types.js';
import { watch } from '../../sync/exchange/watch.js';
import { invalid } from '../text/errors.js';
import type { Project } from './project.js';
import { syncProject } from './sync.js';
import type { Context } from './scope.js';

const DEFAULT_SECONDS = 5;

export async function watchProject(
  project: Project,
  { interval = DEFAULT_SECONDS, ...options }: SyncOptions & { interval?: number },
  { signal, onProgress, onSync }: Context,
): Promise<{ stopped: true; syncs: number }> {
  if (!signal) throw invalid('A watch needs a signal to stop it.', "Give the call's context a `signal`.");
  let syncs = 0;
  onProgress?.('Watching for changes');
  await watch(project.ledger, {
    signal,
    intervalMs: Math.max(1, interval) * 1000,
    // The checkout may have gone to another data branch since the watch began.
    sync: () => syncProject(project.onBranch(), { ...options, signal }),
    async onSync(report) {
      if (!hasNews(report)) return;
      syncs++;
      await onSync?.(report);
    },
  });
  return { stopped: true, syncs };
}
