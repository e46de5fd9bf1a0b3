// Who holds what, for `sl status` and `sl prime`.
import type { Program } from '../../hooks/types.js';
import { textOf } from '../../merge/codec/json.js';
import { byUrgency } from '../issues/query/order.js';
import { type IssueSource, openIssues } from '../issues/query/select.js';
import { listUnclosed } from '../issues/query/unclosed.js';
import { Readiness } from '../issues/rules/readiness.js';
import { briefOf } from '../issues/views/brief.js';
import { homeOf } from '../issues/views/home.js';
import { formerHolders, hasLapsed, isHeldBy, leaseEnd } from '../model/claims.js';
import { commentsOf } from '../model/comments.js';
import type { Issue } from '../model/issue-types.js';
import { claimOf, openQuestions, submissionOf } from '../model/team.js';
import type { Project } from '../project/project.js';
import { workerOf } from '../project/team/worker.js';
import { firstWords } from '../text/escape.js';
import { inboxOf, teamIssues } from './inbox/inbox.js';
import type { HeldIssue, TeamHome } from './types.js';

const LONGEST_COMMENT = 300;

export async function teamHome(project: Project, program: Program | undefined): Promise<TeamHome> {
  const source = await openIssues(project);
  const home = await homeOf(source, program);
  const team = await teamIssues(source);
  const { own, others } = splitClaims(team);
  const readiness = new Readiness(team);
  const unclosed = listUnclosed(team.tree);
  const describe = (issue: Issue): HeldIssue => describeHeld(issue, readiness);
  return {
    ...home,
    inbox: inboxOf(team),
    claims: own.map(describe),
    other_claims: others.map(describe),
    in_review: unclosed.filter(submissionOf).length,
    asked: unclosed.filter((issue) => openQuestions(issue).length > 0).length,
  };
}

/** What the actor holds in this checkout, and all else that is in progress. The most urgent come first. */
export function splitClaims({ project, tree }: IssueSource): { own: Issue[]; others: Issue[] } {
  const held = byUrgency(listUnclosed(tree).filter(({ status, assignee }) => status === 'in_progress' && assignee));
  // Finding out who this is may start git.
  if (held.length === 0) return { own: [], others: [] };
  const worker = workerOf(project.store);
  return {
    own: held.filter((issue) => isHeldBy(issue, worker)),
    others: held.filter((issue) => !isHeldBy(issue, worker)),
  };
}

export function describeHeld(issue: Issue, readiness: Readiness): HeldIssue {
  const [claim, end, last] = [
    claimOf(issue),
    leaseEnd(issue),
    commentsOf(issue).findLast((comment) => !comment.taken_from),
  ];
  const blockers = readiness.blockers(issue).map(({ id }) => id);
  return {
    ...briefOf(issue),
    since: textOf(claim?.at) || null,
    folder: textOf(claim?.checkout.folder) || null,
    branch: textOf(submissionOf(issue)?.branch ?? claim?.checkout.branch) || null,
    lease_ends_at: end === undefined ? null : new Date(end).toISOString(),
    state: stateOf(issue, blockers.length > 0),
    waits_for: blockers,
    earlier_branch: textOf(formerHolders(issue).at(-1)?.checkout.branch) || null,
    last_comment: last
      ? { author: last.author, created_at: last.created_at, text: firstWords(last.text, LONGEST_COMMENT) }
      : null,
  };
}

function stateOf(issue: Issue, isBlocked: boolean): HeldIssue['state'] {
  if (openQuestions(issue).length > 0) return 'asked';
  if (submissionOf(issue)) return 'in_review';
  if (hasLapsed(issue, new Date())) return 'expired';
  return isBlocked ? 'blocked' : 'working';
}
