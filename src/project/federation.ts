// `federation.remote`: after the main remote, a sync exchanges with each of these. docs/remotes.md is the manual.
import { hasCode, LedgerError, toLedgerError } from '../../merge/error.js';
import { withoutPassword } from '../../sync/exchange/remote/remote-address.js';
import { addFederated, addNews, emptyReport, reportOf } from '../../sync/exchange/report.js';
import { type RunOptions, withReport } from '../../sync/exchange/sync.js';
import type { SyncReport } from '../../sync/exchange/types.js';
import type { Notice } from '../../sync/records/types.js';
import type { Remote } from '../../sync/store/store.js';
import { invalidSetting } from '../text/errors.js';
import type { Project } from './project.js';
import { aboutRemote, federatedNames, findRemote } from './remote.js';

export type Exchange = (remote: Remote | undefined, options: RunOptions) => Promise<SyncReport>;

/** The main remote, then the federated ones, then once more each that lacks what a later one brought. */
export async function syncFederation(
  project: Project,
  main: Remote | undefined,
  options: RunOptions,
  exchange: Exchange,
): Promise<SyncReport> {
  const names = federatedNames(project).filter((name) => name !== main?.name);
  const { report, error: mainError } = await syncMain(project, main, options, exchange);
  // A decision on a deletion, a squash or a claim was meant for the main remote alone.
  const { push, dryRun, strategy, allowSecrets, withAuthors, onProgress, signal } = options;
  const passedOn = { push, dryRun, strategy, allowSecrets, withAuthors, onProgress, signal };
  const failures = new Map<string, LedgerError>();
  const visit = async (name: string): Promise<boolean> => {
    const outcome = await attempt(async () => exchange(findRemote(project, name), passedOn));
    const error = outcome.error && aboutRemote(outcome.error, name);
    if (error) failures.set(name, error);
    addFederated(report, withoutPassword(name), outcome.report, error);
    return outcome.report?.pulled === true;
  };

  let lastWithNews = -1;
  for (const [index, name] of names.entries()) if (await visit(name)) lastWithNews = index;
  let error = mainError;
  if (lastWithNews >= 0 && !dryRun) {
    if (main && !mainError) {
      const again = await attempt(async () => exchange(main, passedOn));
      if (again.report) addNews(report, again.report, { isMain: true });
      if (again.error) report.state = 'not-pushed';
      error = again.error;
    }
    for (const name of names.slice(0, lastWithNews)) if (!failures.has(name)) await visit(name);
  }

  const { fatal, warnings } = judgeFailures(project.settings, names, failures);
  for (const warning of warnings) project.notify(warning);
  error ??= fatal;
  if (!error) return report;
  // A claim that has won must not look lost.
  if (mainError || !options.conditionalWrite) throw withReport(error, report);
  project.warn(error.message, error.hint);
  return report;
}

/** A backup matters most while the main remote is down. After any other failure, the data may not be fit to send. */
async function syncMain(
  project: Project,
  main: Remote | undefined,
  options: RunOptions,
  exchange: Exchange,
): Promise<{ report: SyncReport; error?: LedgerError }> {
  try {
    return { report: await exchange(main, options) };
  } catch (error) {
    if (!hasCode(error, 'REMOTE_UNREACHABLE') || options.conditionalWrite || options.squash || options.signal?.aborted)
      throw error;
    const report = reportOf(error) ?? {
      ...emptyReport(project.store.branch, options.dryRun ? 'dry-run' : 'not-pushed'),
      remote: main?.name ?? null,
    };
    return { report, error: toLedgerError(error) };
  }
}

async function attempt(
  work: () => Promise<SyncReport>,
): Promise<{ report?: SyncReport | undefined; error?: LedgerError }> {
  try {
    return { report: await work() };
  } catch (error) {
    if (!(error instanceof LedgerError)) throw error;
    return { report: reportOf(error), error };
  }
}

/** Each failure is a warning, but for one that fails the sync. */
export function judgeFailures<Failure extends Pick<LedgerError, 'code' | 'message' | 'hint'>>(
  settings: Project['settings'],
  names: readonly string[],
  failures: ReadonlyMap<string, Failure>,
): { fatal: Failure | LedgerError | undefined; warnings: Notice[] } {
  const isRequired = settings['sync.mode'] === 'belt-and-suspenders';
  if (isRequired && names.length === 0) {
    const fatal = invalidSetting(
      'sync.mode is belt-and-suspenders, which needs a second remote, and federation.remote names none.',
      'Name one with `sl config set federation.remote NAME`.',
    );
    return { fatal, warnings: [] };
  }
  // A waiting conflict holds back every remote.
  const fatal = [...failures.values()].find(({ code }) => isRequired || code === 'CONFLICTS_WAITING');
  const warnings = [...failures].flatMap(([name, error]): Notice | [] => {
    if (error === fatal) return [];
    const isRefused = error.code === 'PUSH_REFUSED';
    const outcome = isRefused ? 'was read, but took nothing' : 'is not in sync';
    const hint = isRefused ? 'That is as it should be for a remote that you only follow.' : error.hint;
    return { level: 'warning', message: `${withoutPassword(name)} ${outcome}. ${error.message}`, hint };
  });
  return { fatal, warnings };
}
