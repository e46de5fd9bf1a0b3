import { textOf } from '../../../merge/codec/json.js';
import { hasCode, LedgerError } from '../../../merge/error.js';
import type { Draft, Written } from '../../../sync/records/draft.js';
import { ISSUES } from '../../model/layout.js';
import { onMain } from '../../project/branches/claims.js';
import type { Project } from '../../project/project.js';
import { invalid, notFound, ruleBroken } from '../../text/errors.js';
import { parseChoice } from '../../text/input.js';
import type { IssueSource } from '../query/select.js';
import { loadExternals, unknownExternals } from '../rules/blockers.js';
import { findIssue, findIssues, nameIssues } from '../query/find.js';
import { findStartable, withDirectoryLabel } from '../query/list.js';
import { type Issue, type IssueFilter, STATUSES } from '../../model/issue-types.js';
import { isMe } from '../rules/values.js';
import { writeAndPublish } from './publish.js';
import { isOwn, Readiness } from '../rules/readiness.js';
import { applyChanges } from './update.js';
import type { IssueChanges } from './write-types.js';

/** Takes that issue, or the best ready one. Of clones that race for an issue, exactly one gets it. */
export function claimIssue(project: Project, id?: string, filter: IssueFilter = {}): Promise<Issue> {
  const scope = id === undefined ? withDirectoryLabel(project, filter) : filter;
  return publishClaim(project, (source, draft, actor) => {
    const issue = take(source, draft, id ?? bestReady(source, scope, actor).id, actor);
    return { subject: `Claim ${nameIssues([issue])}`, value: issue };
  });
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
  return publishClaim(project, (source, draft, actor) => {
    const issues = findIssues(draft, ids)
      .map(({ issue }) => take(source, draft, issue.id, actor))
      .map(({ id }) => applyChanges(source.project, draft, id, changes));
    return { subject: `Claim ${nameIssues(issues)}`, value: issues };
  });
}

function publishClaim<T>(
  project: Project,
  claim: (source: IssueSource, draft: Draft, actor: string) => Written<T>,
): Promise<T> {
  project.refuseInOneCommit('A claim');
  return onMain(project, 'claim', (main) => claimOnMain(main, claim));
}

async function claimOnMain<T>(
  project: Project,
  claim: (source: IssueSource, draft: Draft, actor: string) => Written<T>,
): Promise<T> {
  if (project.settings['no-push'] && project.store.remote()) {
    throw ruleBroken(
      'A claim must be pushed, and the setting no-push is on. Nothing was claimed.',
      'Unset it, or assign the issue with `sl update ID --assignee NAME`.',
    );
  }
  const [actor, externals] = [project.store.identity.actor(), await loadExternals(project)];
  try {
    return await writeAndPublish(project, (attempting, draft) =>
      claim({ project: attempting, tree: draft.base, externals }, draft, actor),
    );
  } catch (error) {
    throw asFailedClaim(error);
  }
}

function take(source: IssueSource, draft: Draft, id: string, actor: string): Issue {
  const found = findIssue(draft, id);
  refuseTaken(found.issue, actor);
  warnIfNotReady(source, found.issue);
  return draft.update<Issue>(ISSUES, found, { ...found.issue, status: 'in_progress', assignee: actor });
}

/** A sync's own hint says that the change is saved locally, and a claim is not. */
function asFailedClaim(error: unknown): unknown {
  if (!(error instanceof LedgerError) || !hasCode(error, 'REMOTE_UNREACHABLE', 'PUSH_REFUSED')) return error;
  if (error.details.outcome === 'unknown') return error;
  const hint = 'A claim needs the remote. Run it again when `sl sync` works.';
  return new LedgerError(error.code, `Nothing was claimed. ${error.message}`, hint, error.details);
}

/** Human steps and gates are for people, and a poured epic has no work of its own. */
function bestReady(source: IssueSource, filter: IssueFilter, actor: string): Issue {
  const isPouredEpic = (issue: Issue): boolean => issue.issue_type === 'epic' && issue.formula !== undefined;
  const issue = findStartable(source, filter, actor).find(
    (other) => other.step_type === undefined && !isPouredEpic(other),
  );
  if (issue) return issue;
  throw notFound(
    'There is no unassigned issue that is ready.',
    'Run `sl blocked` to see what waits, or `sl ready` for all specs.',
  );
}

/** Agents often share one name, so an issue in progress is taken even for its own assignee. */
function refuseTaken(issue: Issue, actor: string): void {
  const { id, status, assignee } = issue;
  const hint = 'Run `sl claim` with no id to take the next ready issue.';
  if (status === 'closed') throw ruleBroken(`${id} is closed.`, hint);
  const claimed = `${id} is already claimed by ${textOf(assignee)}`;
  if (assignee && !isOwn(issue, actor)) throw new LedgerError('ALREADY_CLAIMED', `${claimed}.`, hint);
  if (assignee && status === 'in_progress') {
    throw new LedgerError(
      'ALREADY_CLAIMED',
      `${claimed}. That is you, or an agent with your name.`,
      `If the claim is your own, carry on. \`sl release ${id}\` gives it up.`,
    );
  }
}

function warnIfNotReady(source: IssueSource, issue: Issue): void {
  const readiness = new Readiness(source);
  const { warn } = source.project;
  if (readiness.isBlocked(issue)) warn(`${issue.id} still has open blockers.`);
  if (readiness.openChildren(issue).length > 0) warn(`${issue.id} still has open children.`);
  if (readiness.isDeferred(issue)) warn(`${issue.id} is deferred.`);
  for (const blocker of unknownExternals(source, issue))
    warn(
      `${issue.id} waits for ${blocker}, which can't be looked up, and may still be open.`,
      `Check the id, and \`sl config get external_projects.${blocker.split(':')[1]}\`.`,
    );
}
