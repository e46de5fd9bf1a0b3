// A live view shows main's inbox and can write to main, so on a data branch its sync covers both.
import { LedgerError, toLedgerError } from '../../merge/error.js';
import type { RunOptions } from '../../sync/exchange/sync.js';
import type { SyncReport } from '../../sync/exchange/types.js';
import { MAIN } from '../../sync/store/data-branches.js';
import type { Project } from './project.js';
import { syncProject } from './sync.js';
import { aboutMain } from './sync-notices.js';

export interface ReportWithMain extends SyncReport {
  /** Only on another data branch. */
  main?: SyncReport;
}

/** A stop of one branch does not hold up the other. If both stop, the error is that of the checkout's own. */
export async function syncWithMain(project: Project, options: RunOptions): Promise<ReportWithMain> {
  if (project.store.isMain) return syncProject(project, options);
  const onMain = project.withNotify((notice) => project.notify(aboutMain(notice)), MAIN);
  const main = await syncProject(onMain, options).catch(toLedgerError);
  const own = await syncProject(project, options);
  if (!(main instanceof LedgerError)) return { ...own, main };
  const { message, hint } = aboutMain({ message: main.message, hint: main.hint });
  throw new LedgerError(main.code, message, hint, main.details);
}
