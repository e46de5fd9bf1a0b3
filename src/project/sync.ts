import { LedgerError, toLedgerError } from '../../merge/error.js';
import { reportOf } from '../../sync/exchange/report.js';
import { type RunOptions, sync } from '../../sync/exchange/sync.js';
import { diffTrees, listChanges, listLines } from '../../sync/records/tree-diff.js';
import type { Tree } from '../../sync/records/tree.js';
import type { Notice } from '../../sync/records/types.js';
import type { SyncReport } from '../../sync/exchange/types.js';
import { missingSections } from '../model/issue-template.js';
import { ISSUES } from '../model/layout.js';
import type { Project } from './project.js';
import { resetReminder } from './reminder.js';
import { checkedRemote } from './remote.js';
import { noticesOf } from './sync-notices.js';

/** The one way in for every sync. The caller shows the report, since each conflict is in only one. */
export async function syncProject(project: Project, options: RunOptions = {}): Promise<SyncReport> {
  project.refuseInOneCommit('A sync');
  const settings = syncSettings(project);
  const push = options.push ?? settings.push;
  const report = await sync(project.ledger, checkedRemote(project), { ...options, ...settings, push });
  if (report.state === 'synced') resetReminder(project);
  return report;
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
    project.notify({ level: 'warning', message: outcome + message, hint });
  }
}

export function tellOfFailedSync({ notify }: Project, error: unknown): void {
  const report = reportOf(error);
  for (const notice of report ? noticesOf(report) : []) notify(notice);
}

/** The settings that the ledger itself doesn't hold. */
export function syncSettings({ settings, notify }: Project): Pick<RunOptions, 'push' | 'beforePush'> {
  let lastWarning: string | undefined;
  return {
    push: !settings['no-push'],
    beforePush(published, ours) {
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
  if (strictness === 'error') throw new LedgerError('RULE_BROKEN', message, `Nothing was pushed. ${hint}`);
  return { level: 'warning', message, hint };
}
