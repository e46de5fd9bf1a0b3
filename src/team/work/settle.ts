// What becomes of an issue when its job has ended.
import { hasCode } from '../../../merge/error.js';
import { Draft, type Written } from '../../../sync/records/draft.js';
import { MAIN } from '../../../sync/store/data-branches.js';
import { issueOf, nameIssues } from '../../issues/query/find.js';
import { newComment, withComment } from '../../issues/write/comment.js';
import { publishOrSave } from '../../issues/write/publish.js';
import { released } from '../../issues/write/release.js';
import { isHeldBy, type Worker } from '../../model/claims.js';
import type { Issue } from '../../model/issue-types.js';
import { ISSUES } from '../../model/layout.js';
import type { Job } from '../../model/team-types.js';
import { claimOf, openQuestions, submissionOf } from '../../model/team.js';
import type { Project } from '../../project/project.js';
import { unreadMessages } from '../../project/team/read-marks.js';

export const UNFINISHED = 'left it unfinished';

export async function settleJob(project: Project, worker: Worker, job: Job, stop: AbortSignal): Promise<Job['state']> {
  const main = project.onBranch(MAIN);
  const where = job.worktree === null ? '' : ` What it did is in the worktree ${job.branch}, on its machine.`;
  const note = newComment(worker.name, `Released by \`sl work\`: the job ${job.failure ?? UNFINISHED}.${where}`);
  const settle = (draft: Draft): Written<Job['state']> => {
    const placed = draft.find(ISSUES, job.id);
    const written = { subject: `End the job on ${job.id}`, isAutomatic: true };
    if (!placed) return { ...written, value: 'closed' };
    const issue = issueOf(placed);
    const state = endStateOf(draft, issue, worker);
    const claim = isHeldBy(issue, worker) && claimOf(issue);
    if (claim && state === 'released') {
      draft.update(ISSUES, placed, released(withComment(issue, note), claim.returns_to));
      return { ...written, subject: `Release ${nameIssues([issue])}`, value: state };
    }
    // Nobody is at work any more, so the issue is ready the moment that the question or the review is over.
    if (claim) draft.update<Issue>(ISSUES, placed, { ...issue, active_claim: { ...claim, lease_seconds: 0 } });
    return { ...written, value: state };
  };
  const trial = new Draft((await main.head()).tree);
  const { value } = settle(trial);
  if (trial.isEmpty) return value;
  // One last sync publishes for all jobs, and has a short time limit.
  if (stop.aborted) return main.write(settle);
  try {
    return await publishOrSave(main, 'end of the job', (_, draft) => settle(draft), stop);
  } catch (error) {
    // The sync is stopped for a person to decide, and the supervisor's own sync says so.
    if (!hasCode(error, 'SECRET_FOUND', 'MASS_DELETION', 'REMOTE_REWRITTEN', 'CONFLICTS_WAITING', 'LOCKED'))
      throw error;
    return main.write(settle);
  }
}

/** After a takeover, or after someone released it for the job. */
export function isLostTo(issue: Issue, worker: Worker): boolean {
  return claimOf(issue) !== undefined && !isHeldBy(issue, worker);
}

function endStateOf(draft: Draft, issue: Issue, worker: Worker): Job['state'] {
  if (issue.status === 'closed') return 'closed';
  if (isLostTo(issue, worker)) return 'lost';
  if (submissionOf(issue)) return 'submitted';
  // A quick answer may be there before the job has ended.
  const isAnswered = unreadMessages(draft, issue, worker).some(({ kind, isOwn }) => kind === 'answer' && !isOwn);
  return isAnswered || openQuestions(issue).length > 0 ? 'asked' : 'released';
}
