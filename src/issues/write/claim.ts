import { textOf } from '../../../merge/codec/json.js';
import type { Draft } from '../../../sync/records/draft.js';
import { describeHolder, hasLapsed, isHeldBy } from '../../model/claims.js';
import { type Issue, type IssueFilter, STATUSES } from '../../model/issue-types.js';
import { ISSUES } from '../../model/layout.js';
import type { Claim } from '../../model/team-types.js';
import { claimOf, openQuestions } from '../../model/team.js';
import type { Project } from '../../project/project.js';
import { invalid, notFound, ruleBroken } from '../../text/errors.js';
import { parseChoice } from '../../text/input.js';
import { findIssue, findIssues, nameIssues } from '../query/find.js';
import { findStartable, withDirectoryLabel } from '../query/list.js';
import type { IssueSource } from '../query/select.js';
import { unknownExternals } from '../rules/blockers.js';
import { isOwn, Readiness } from '../rules/readiness.js';
import { isMe } from '../rules/values.js';
import { ownTerms, type Terms } from './claim-terms.js';
import type { ClaimOptions } from './claim-types.js';
import { newComment, withComment } from './comment.js';
import { alreadyClaimed, otherHolder } from './holding.js';
import { publishClaim } from './publish-claim.js';
import { released } from './release.js';
import { renewClaim } from './renew.js';
import { updateInDraft } from './update.js';
import type { IssueChanges } from './write-types.js';

/** Chooses what to claim, on the remote's newest state. */
export type ClaimChoice = (source: IssueSource) => Issue | undefined;

/** Takes that issue, or the best ready one. Of clones that race for an issue, exactly one gets it. */
export async function claimIssue(
  project: Project,
  id?: string,
  { for: span, renew, ...filter }: IssueFilter & ClaimOptions = {},
): Promise<Issue> {
  if (renew) return renewClaim(project, id, span);
  const terms = ownTerms(project, span);
  const scope = id === undefined ? withDirectoryLabel(project, filter) : filter;
  const actor = project.store.identity.actor();
  const issue = await claimChosen(project, terms, (source) =>
    id === undefined ? findClaimable(source, scope, actor)[0] : claimable(source, findIssue(source.tree, id).issue),
  );
  if (issue) return issue;
  throw notFound(
    'There is no unassigned issue that is ready.',
    'Run `sl blocked` to see what waits, or `sl claim --wait` to wait for work.',
  );
}

export function claimChosen(project: Project, terms: Terms, choose: ClaimChoice): Promise<Issue | undefined> {
  return publishClaim(
    project,
    (source, draft) => {
      const chosen = choose(source);
      const issue = chosen && take(source.project, draft, chosen.id, terms);
      return { subject: `Claim ${nameIssues(issue ? [issue] : [])}`, value: issue };
    },
    terms.stop,
  );
}

/** Claims and changes them in one commit, so that a lost claim changes nothing. */
export async function claimAndUpdate(
  project: Project,
  ids: readonly string[],
  changes: IssueChanges,
): Promise<Issue[]> {
  const { status = 'in_progress', assignee = '@me' } = changes;
  const isForAnother = !isMe(assignee) && assignee.trim() !== project.store.identity.actor();
  if (isForAnother || parseChoice('status', status, STATUSES) !== 'in_progress')
    throw invalid('A claim sets the status and the assignee itself.', 'Leave out --status and --assignee.');
  const terms = ownTerms(project);
  return publishClaim(project, (source, draft) => {
    const taken = findIssues(draft, ids).map(
      ({ issue }) => take(source.project, draft, claimable(source, issue).id, terms).id,
    );
    const issues = updateInDraft(source.project, draft, taken, changes).value;
    return { subject: `Claim ${nameIssues(issues)}`, value: issues };
  });
}

/** Best first. Human steps and gates are for people, and a poured epic has no work of its own. */
export function findClaimable(source: IssueSource, filter: IssueFilter, actor: string | undefined): Issue[] {
  const isPouredEpic = (issue: Issue): boolean => issue.issue_type === 'epic' && issue.formula !== undefined;
  return findStartable(source, filter, actor).filter((issue) => issue.step_type === undefined && !isPouredEpic(issue));
}

function take({ inform }: Project, draft: Draft, id: string, { holderFor, leaseSeconds }: Terms): Issue {
  const found = findIssue(draft, id);
  const holder = holderFor(found.issue);
  const claim: Claim = { ...holder, at: draft.now.toISOString(), ...(leaseSeconds && { lease_seconds: leaseSeconds }) };
  const former = claimOf(found.issue);
  let issue = released(found.issue, found.issue.assignee);
  if (former && !isHeldBy(found.issue, { name: holder.by, checkout: holder.checkout.id })) {
    const text = `Taken over from ${describeHolder(former)}, whose ${former.lease_seconds === 0 ? 'job' : 'lease'} had ended.`;
    issue = withComment(issue, {
      ...newComment(holder.by, text, draft.now),
      taken_from: { by: former.by, checkout: former.checkout },
    });
    inform(`${id}: ${text}`);
  }
  return draft.update<Issue>(ISSUES, found, {
    ...issue,
    status: 'in_progress',
    assignee: holder.by,
    active_claim: claim,
  });
}

/** An issue that was named may be taken though it is not ready, but not while it is another's. */
export function claimable(source: IssueSource, issue: Issue): Issue {
  if (!hasLapsed(issue, new Date())) refuseTaken(source.project, issue);
  warnIfNotReady(source, issue);
  return issue;
}

/** Agents often share one name, so an issue in progress is taken even for its own assignee. */
function refuseTaken(project: Project, issue: Issue): void {
  const { id, status, assignee } = issue;
  const hint = 'Run `sl claim` with no id to take the next ready issue.';
  if (status === 'closed') throw ruleBroken(`${id} is closed.`, hint);
  const holder = otherHolder(project, issue);
  if (holder !== undefined) {
    const move = isOwn(issue, project.store.identity.actor())
      ? ` To move it here, first run \`sl release ${id}\`.`
      : '';
    throw alreadyClaimed(`${id} is already claimed by ${holder}.`, hint + move);
  }
  if (assignee && status === 'in_progress')
    throw alreadyClaimed(
      `${id} is already claimed by ${textOf(assignee)}. That is you, or an agent with your name.`,
      `If the claim is your own, carry on. \`sl release ${id}\` gives it up.`,
    );
}

function warnIfNotReady(source: IssueSource, issue: Issue): void {
  const readiness = new Readiness(source);
  const { warn } = source.project;
  if (readiness.isBlocked(issue)) warn(`${issue.id} still has open blockers.`);
  if (readiness.openChildren(issue).length > 0) warn(`${issue.id} still has open children.`);
  if (readiness.isDeferred(issue)) warn(`${issue.id} is deferred.`);
  if (openQuestions(issue).length > 0) warn(`${issue.id} has a question that waits for an answer.`);
  for (const blocker of unknownExternals(source, issue))
    warn(
      `${issue.id} waits for ${blocker}, which can't be looked up, and may still be open.`,
      `Check the id, and \`sl config get external_projects.${blocker.split(':')[1]}\`.`,
    );
}
