// The checks on someone who acts on a claim.
import { textOf } from '../../../merge/codec/json.js';
import { LedgerError } from '../../../merge/error.js';
import { type Draft, type Written } from '../../../sync/records/draft.js';
import { describeHolder, hasLapsed, hasLease, isHeldBy, isLateHolder } from '../../model/claims.js';
import type { Issue } from '../../model/issue-types.js';
import { claimOf } from '../../model/team.js';
import type { Project } from '../../project/project.js';
import { workerOf } from '../../project/team/worker.js';
import { findIssues, type Found } from '../query/find.js';
import { isOwn } from '../rules/readiness.js';

/** Their lease ended, and another has the issue. `way` is the command that overrules that. */
export function refuseLateHolder({ store }: Project, issue: Issue, way?: string): void {
  const claim = claimOf(issue);
  if (!claim || !issue.comments || !isLateHolder(issue, workerOf(store))) return;
  const overrule = way === undefined ? '' : ` \`${way}\` overrules them.`;
  throw alreadyClaimed(
    `Your lease on ${issue.id} ended, and ${describeHolder(claim)} has it now.`,
    `Tell them what you did: \`sl comment ${issue.id} "TEXT"\`.${overrule}`,
  );
}

/** The same, for a write that may have been made without asking the remote. */
export function refuseLostLease(project: Project, issue: Issue, isPublished: boolean, way?: string): void {
  refuseLateHolder(project, issue, way);
  if (isPublished || !hasLapsed(issue, new Date()) || !isHeldBy(issue, workerOf(project.store))) return;
  throw alreadyClaimed(
    `Your lease on ${issue.id} has ended, and only the remote knows whether it was taken over.`,
    `Run \`sl claim ${issue.id} --renew\` first${way === undefined ? '' : `, or \`${way}\``}.`,
  );
}

/** The holder in words, unless it is the actor in this checkout, or nobody. */
export function otherHolder({ store }: Project, issue: Issue): string | undefined {
  const claim = claimOf(issue);
  if (claim) return isHeldBy(issue, workerOf(store)) ? undefined : describeHolder(claim);
  return issue.assignee && !isOwn(issue, store.identity.actor()) ? textOf(issue.assignee) : undefined;
}

export function alreadyClaimed(message: string, hint: string): LedgerError {
  return new LedgerError('ALREADY_CLAIMED', message, hint);
}

/** Teammates take over what they see lapse, so a write that ends the actor's lease is made on the remote's state. */
export async function writeStatus<T>(
  project: Project,
  ids: readonly string[],
  what: string,
  change: (project: Project, draft: Draft, isPublished: boolean) => Written<T>,
): Promise<T> {
  const { store } = project;
  const isLeased = ({ issue }: Found): boolean => hasLease(issue) && isOwn(issue, store.identity.actor());
  if (store.isMain && !project.isInOneCommit && findIssues((await project.head()).tree, ids).some(isLeased))
    return (await import('./publish.js')).publishOrSave(project, what, change);
  return project.write((draft) => change(project, draft, false));
}
