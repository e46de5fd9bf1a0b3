// `sl work` only supervises: it claims, starts the user's command, and syncs. It never runs text from the ledger.
import { withDirectoryLabel } from '../../issues/query/list.js';
import { leaseOf } from '../../issues/write/claim-terms.js';
import { refuseUnpublishedClaim } from '../../issues/write/publish-claim.js';
import type { Project } from '../../project/project.js';
import type { Context } from '../../project/scope.js';
import { learnDefaultBranch } from '../../project/team/default-branch.js';
import { invalidField } from '../../text/errors.js';
import { Poller } from '../poller.js';
import type { WorkOptions, WorkReport } from '../types.js';
import { resolveCommand } from './command.js';
import { Crew, withJobs } from './crew.js';
import { Workspaces } from './workspaces.js';

const DEFAULT_LEASE = '10m';
// After Ctrl-C, a remote that does not answer must not keep the user waiting.
const LAST_SYNC = 15_000;

/** Runs the command once for each ready issue, until nothing is ready or running. */
export async function superviseWork(
  project: Project,
  command: readonly string[],
  { jobs = 1, for: span, wait, max = Infinity, interval, ...filter }: WorkOptions,
  { signal = new AbortController().signal, onJob }: Pick<Context, 'signal' | 'onJob'>,
): Promise<WorkReport> {
  for (const [name, count] of Object.entries({ jobs, max }))
    if (count < 1 || Math.floor(count) !== count) throw invalidField(name, `${name} must be a whole number from 1 up.`);
  refuseUnpublishedClaim(project);
  const poller = new Poller(project, interval);
  const crew = new Crew(poller, withDirectoryLabel(project, filter), {
    command: resolveCommand(command, project.cwd),
    leaseSeconds: leaseOf(project, span ?? project.settings['claim.lease'] ?? DEFAULT_LEASE) ?? 0,
    workspaces: new Workspaces(poller.project),
    signal,
    onJob,
  });
  await learnDefaultBranch(project, signal);
  const wantsMore = (): boolean => !signal.aborted && crew.all.length < max && crew.breakdown === undefined;
  const stop = (): void => void crew.stop();
  signal.addEventListener('abort', stop);
  try {
    for (;;) {
      // A job that ends from here on may free more work, which only the next round sees.
      const [wasIdle, ended] = [crew.running === 0, crew.ended];
      const isFinished = wasIdle && !wantsMore();
      if (wasIdle || !signal.aborted)
        await crew.carefully(() => poller.sync(signal.aborted ? AbortSignal.timeout(LAST_SYNC) : signal));
      let source = await poller.read();
      crew.follow(source);
      while (wantsMore() && crew.running < jobs && (await crew.startNext(source))) source = await poller.read();
      if (wasIdle && crew.running === 0 && (isFinished || (!wait && !signal.aborted))) break;
      await (signal.aborted ? crew.stop() : poller.idle(() => crew.ended !== ended || signal.aborted));
    }
  } finally {
    signal.removeEventListener('abort', stop);
    await crew.stop();
  }
  if (crew.breakdown) throw withJobs(crew.breakdown, crew.all);
  if (poller.trouble && !signal.aborted) throw withJobs(poller.trouble, crew.all);
  if (crew.all.length === 0 && !signal.aborted)
    project.inform('Nothing is ready.', '`sl status` shows why, and --wait waits for work.');
  return { jobs: crew.all, failed: crew.all.filter(({ failure }) => failure !== null).length };
}
