import { LedgerError } from '../../merge/error.js';
import { findIssue, findIssues, issueOf } from '../issues/query/find.js';
import { withDirectoryLabel } from '../issues/query/list.js';
import type { IssueSource } from '../issues/query/select.js';
import { unclosedIssues } from '../issues/query/unclosed.js';
import { Readiness } from '../issues/rules/readiness.js';
import { refuseClosed } from '../issues/rules/status.js';
import { ownTerms } from '../issues/write/claim-terms.js';
import { type ClaimChoice, claimChosen, findClaimable } from '../issues/write/claim.js';
import { alreadyClaimed } from '../issues/write/holding.js';
import { refuseUnpublishedClaim } from '../issues/write/publish-claim.js';
import { hasLapsed, isHeldBy, type Worker } from '../model/claims.js';
import type { Issue, IssueFilter } from '../model/issue-types.js';
import { openQuestions } from '../model/team.js';
import type { Project } from '../project/project.js';
import { unreadMessages } from '../project/team/read-marks.js';
import { workerOf } from '../project/team/worker.js';
import { parseSpan } from '../text/span.js';
import { Poller } from './poller.js';
import type { WaitOptions } from './types.js';

// Node's timers overflow past 24 days.
const LONGEST_TIMER = 2 ** 31 - 1;

/** Until each is closed, or the questions that were open on it are answered. */
export async function waitForIssues(
  project: Project,
  ids: readonly string[],
  options: WaitOptions,
  signal?: AbortSignal,
): Promise<Issue[]> {
  const poller = new Poller(project, options.interval);
  const worker = workerOf(project.store);
  // A question that comes up later is not what the caller waits for.
  let asked: Set<string> | undefined;
  let waiting: readonly string[] = ids;
  const isOver = (issue: Issue): boolean =>
    issue.status === 'closed' || (asked?.has(issue.id) === true && openQuestions(issue).length === 0);
  const check = ({ tree }: IssueSource): Issue[] | undefined => {
    const issues = findIssues(tree, ids).map(({ issue }) => issue);
    // The answer may have come between the question and the wait.
    const hasAsked = (issue: Issue): boolean =>
      openQuestions(issue).length > 0 || unreadMessages(tree, issue, worker).some(({ kind }) => kind === 'answer');
    asked ??= new Set(issues.filter(hasAsked).map(({ id }) => id));
    waiting = issues.filter((issue) => !isOver(issue)).map(({ id }) => id);
    return waiting.length === 0 ? issues : undefined;
  };
  return pollUntil(poller, check, () => waiting.join(', '), options, signal);
}

/** Takes the best issue as soon as one is ready; with an id, that one. */
export async function claimWhenReady(
  project: Project,
  { id, for: span, interval, timeout, ...filter }: IssueFilter & WaitOptions & { id?: string; for?: string },
  signal?: AbortSignal,
): Promise<Issue> {
  refuseUnpublishedClaim(project);
  const poller = new Poller(project, interval);
  const [terms, worker] = [ownTerms(project, span), workerOf(project.store)];
  const scope = id === undefined ? withDirectoryLabel(project, filter) : filter;
  const choose: ClaimChoice = (source) =>
    id === undefined ? findClaimable(source, scope, worker.name)[0] : ifReady(source, id, worker);
  let tried: string | undefined;
  const check = async (source: IssueSource, stop: AbortSignal): Promise<Issue | undefined> => {
    // The remote may have taken a claim whose answer was lost.
    const won = tried === undefined ? undefined : unclosedIssues(source.tree).get(tried);
    if (won && poller.trouble === undefined && isHeldBy(issueOf(won), worker) && !hasLapsed(issueOf(won), new Date()))
      return issueOf(won);
    if (poller.trouble?.code === 'REMOTE_UNREACHABLE' || !choose(source)) return undefined;
    let chosen: Issue | undefined;
    try {
      return await claimChosen(poller.project, { ...terms, stop }, (newest) => (chosen = choose(newest)));
    } catch (error) {
      tried = error instanceof LedgerError && error.details.outcome === 'unknown' ? chosen?.id : undefined;
      throw error;
    }
  };
  return pollUntil(
    poller,
    (source, stop) => poller.attempt(() => check(source, stop)),
    () => (id === undefined ? 'work' : `${id} to be ready`),
    { timeout },
    signal,
  );
}

function ifReady(source: IssueSource, id: string, worker: Worker): Issue | undefined {
  const { issue } = findIssue(source.tree, id);
  refuseClosed(issue);
  if (new Readiness(source).isReady(issue, worker.name)) return issue;
  if (!isHeldBy(issue, worker)) return undefined;
  throw alreadyClaimed(`You hold ${issue.id} already.`, `To wait for an answer, run \`sl wait ${issue.id}\`.`);
}

/** Checks after each sync, and at once after a write in this clone. */
async function pollUntil<T>(
  poller: Poller,
  check: (source: IssueSource, end: AbortSignal) => Promise<T | undefined> | T | undefined,
  describe: () => string,
  { timeout }: WaitOptions,
  signal: AbortSignal | undefined,
): Promise<T> {
  const limit =
    timeout === undefined ? [] : [AbortSignal.timeout(Math.min(LONGEST_TIMER, parseSpan('timeout', timeout) * 1000))];
  const end = AbortSignal.any([...limit, ...(signal ? [signal] : [])]);
  const look = async (): Promise<T | undefined> => (signal?.aborted ? undefined : check(await poller.read(), end));
  for (let isFirst = true; ; isFirst = false) {
    await poller.sync(end);
    const synced = await look();
    if (synced !== undefined) return synced;
    if (isFirst && !end.aborted) poller.project.inform(`Waiting for ${describe()}.`);
    await poller.idle(() => end.aborted);
    if (end.aborted) break;
    const written = await look();
    if (written !== undefined) return written;
  }
  const cause = poller.trouble ? ` The last sync failed: ${poller.trouble.message}` : '';
  const ending = limit[0]?.aborted ? `after ${timeout}` : 'on a signal';
  throw new LedgerError(
    'TIMED_OUT',
    `Stopped waiting for ${describe()} ${ending}.${cause}`,
    'Wait again, or go on with other work: `sl status` shows what there is.',
  );
}
