// The checks on someone who acts on a claim.
import { textOf } from '../../../merge/codec/json.js';
import { LedgerError } from '../../../merge/error.js';
import { describeHolder, isHeldBy, isLateHolder } from '../../model/claims.js';
import type { Issue } from '../../model/issue-types.js';
import { claimOf } from '../../model/team.js';
import type { Project } from '../../project/project.js';
import { workerOf } from '../../project/team/worker.js';
import { isOwn } from '../rules/readiness.js';

/** Their lease ended, and another has the issue. `way` is the command that overrules that. */
export function refuseLateHolder({ store }: Project, issue: Issue, way?: string): void {
  const claim = claimOf(issue);
  if (!claim?.taken_from || !isLateHolder(issue, workerOf(store))) return;
  const overrule = way === undefined ? '' : ` \`${way}\` overrules them.`;
  throw new LedgerError(
    'ALREADY_CLAIMED',
    `Your lease on ${issue.id} ended, and ${describeHolder(claim)} has taken it over.`,
    `Tell them what you did: \`sl comment ${issue.id} "TEXT"\`.${overrule}`,
  );
}

/** The holder in words, unless it is the actor in this checkout, or nobody. */
export function otherHolder({ store }: Project, issue: Issue): string | undefined {
  const claim = claimOf(issue);
  if (claim) return isHeldBy(issue, workerOf(store)) ? undefined : describeHolder(claim);
  return issue.assignee && !isOwn(issue, store.identity.actor()) ? textOf(issue.assignee) : undefined;
}
