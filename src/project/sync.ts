import { LedgerError, toLedgerError } from '../../merge/error.js';
import { reportOf } from '../../sync/exchange/report.js';
import { type RunOptions, sync } from '../../sync/exchange/sync.js';
import { withSyncLock } from '../../sync/exchange/sync-lock.js';
import { hasUnfinishedPurge } from '../../sync/store/purge-notes.js';
import { diffTrees, listChanges, listLines } from '../../sync/records/tree-diff.js';
import type { Tree } from '../../sync/records/tree.js';
import type { Notice } from '../../sync/records/types.js';
import type { SyncReport } from '../../sync/exchange/types.js';
import { missingSections } from '../model/issue-template.js';
import { ISSUES } from '../model/layout.js';
import type { Remote } from '../../sync/store/store.js';
import { ruleBroken } from '../text/errors.js';
import { type Exchange, syncFederation } from './federation.js';
import type { Project } from './project.js';
import { resetReminder } from './reminder.js';
import { aboutRemote, checkedRemote, federatedNames } from './remote.js';
import { refuseForeignRemote } from './sovereignty.js';
import { noticesOf } from './sync-notices.js';
import { findClosings } from './team/after-merge.js';

/** The one way in for every sync. The caller shows the report, since each conflict is in only one. */
export async function syncProject(project: Project, options: RunOptions = {}): Promise<SyncReport> {
  project.refuseInOneCommit('A sync');
  if (!options.dryRun && hasUnfinishedPurge(project.repo)) await finishKilledPurge(project, options.onProgress);
  const exchange: Exchange = (remote, own) => {
    const settings = syncSettings(project, remote);
    const followUp: RunOptions['followUp'] = (tree) => findClosings(project, tree);
    return sync(project.ledger, remote, { ...own, ...settings, push: own.push ?? settings.push, loadPurges, followUp });
  };
  const remote = checkedRemote(project, options.remote);
  if (options.remote !== undefined) return withHintsFor(options.remote, exchange(remote, options));
  const isFederated = federatedNames(project).length > 0 || project.settings['sync.mode'] === 'belt-and-suspenders';
  const report = await (isFederated ? syncFederation(project, remote, options, exchange) : exchange(remote, options));
  if (report.state === 'synced') resetReminder(project);
  return report;
}

export function loadPurges(): ReturnType<NonNullable<RunOptions['loadPurges']>> {
  return import('../../sync/recovery/purge/follow.js');
}

async function finishKilledPurge(
  { ledger, store, inform }: Project,
  onProgress: RunOptions['onProgress'],
): Promise<void> {
  const { finishPurge } = await import('../../sync/recovery/purge/clone.js');
  const left = await withSyncLock(store, store.remote(), () => finishPurge(ledger, onProgress));
  if (left) inform(`Finished a purge that was interrupted.${listLines(left, String)}`);
}

/** For work with a remote that the user named. */
export async function withHintsFor<T>(remote: string | undefined, work: Promise<T>): Promise<T> {
  try {
    return await work;
  } catch (error) {
    throw remote !== undefined && error instanceof LedgerError ? aboutRemote(error, remote) : error;
  }
}

/** For a command whose result has no room for the report. What the sync met is told in notices, also if it fails. */
export async function syncWithNotices(project: Project, options: RunOptions = {}): Promise<SyncReport> {
  try {
    const report = await syncProject(project, options);
    for (const notice of noticesOf(report)) project.notify(notice);
    return report;
  } catch (error) {
    tellOfFailedSync(project, error);
    throw error;
  }
}

/** The sync of `realtime` mode. The write stands even if this fails, so a failure only warns. */
export async function syncAfterWrite(project: Project): Promise<void> {
  try {
    await syncWithNotices(project);
  } catch (error) {
    const { message, hint } = toLedgerError(error);
    const outcome = reportOf(error)?.state === 'synced' ? '' : 'Saved, but not published. ';
    project.warn(outcome + message, hint);
  }
}

export function tellOfFailedSync({ notify }: Project, error: unknown): void {
  const report = reportOf(error);
  for (const notice of report ? noticesOf(report) : []) notify(notice);
}

/** The settings that the ledger itself doesn't hold. */
export function syncSettings(project: Project, remote: Remote | undefined): Pick<RunOptions, 'push' | 'beforePush'> {
  const { settings, notify } = project;
  let lastWarning: string | undefined;
  return {
    push: !settings['no-push'],
    beforePush(published, ours) {
      if (remote) refuseForeignRemote(project, remote);
      const warning = checkOutgoing(settings, published, ours);
      // Each lost race checks again.
      if (warning && warning.message !== lastWarning) notify(warning);
      lastWarning = warning?.message;
    },
  };
}

/** `validation.on-sync` looks only at the open issues that this push would publish. */
function checkOutgoing(settings: Project['settings'], published: Tree, ours: Tree): Notice | undefined {
  const strictness = settings['validation.on-sync'];
  if (strictness === 'none') return undefined;
  const faults = listChanges(diffTrees(published, ours)).flatMap(({ table, id, after }) => {
    const missing =
      table === ISSUES && after && after.row.value.status !== 'closed' ? missingSections(after.row.value) : [];
    return missing.length > 0 ? `${id} lacks: ${missing.join(', ')}` : [];
  });
  if (faults.length === 0) return undefined;
  const message = `validation.on-sync found issues without their required sections:${listLines(faults, String)}`;
  const hint = 'Add them with `sl issue update ID --acceptance-criteria TEXT`, or as headings in the description.';
  if (strictness === 'error') throw ruleBroken(message, `Nothing was pushed. ${hint}`);
  return { level: 'warning', message, hint };
}
