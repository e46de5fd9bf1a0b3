import { LedgerError } from '../../../merge/error.js';
import { isHeldBy, isLateHolder, withRenewedLease } from '../../model/claims.js';
import type { Issue } from '../../model/issue-types.js';
import { ISSUES } from '../../model/layout.js';
import { claimOf } from '../../model/team.js';
import type { Project } from '../../project/project.js';
import { workerOf } from '../../project/team/worker.js';
import { notFound, ruleBroken } from '../../text/errors.js';
import { findIssue, nameIssues } from '../query/find.js';
import type { IssueSource } from '../query/select.js';
import { listUnclosed } from '../query/unclosed.js';
import { refuseClosed } from '../rules/status.js';
import { ownTerms } from './claim-terms.js';
import { alreadyClaimed, otherHolder, refuseLateHolder } from './holding.js';
import { publishClaim } from './publish-claim.js';

/** With no id, the one claim of this checkout. It goes through the remote, which may know of a takeover. */
export function renewClaim(project: Project, id: string | undefined, span: string | undefined): Promise<Issue> {
  const terms = ownTerms(project, span);
  return publishClaim(project, (source, draft) => {
    const found = findIssue(draft, id ?? onlyClaim(source).id);
    const { issue } = found;
    refuseClosed(issue);
    refuseLateHolder(project, issue);
    const holder = otherHolder(project, issue);
    if (holder !== undefined)
      throw alreadyClaimed(`${issue.id} is claimed by ${holder}.`, 'Only that holder renews it.');
    if (!isHeldBy(issue, workerOf(project.store)))
      throw ruleBroken(`You don't hold ${issue.id}.`, `Run \`sl claim ${issue.id}\`.`);
    const claim = claimOf(issue) ?? { ...terms.holderFor(issue), at: draft.now.toISOString() };
    const seconds = span === undefined ? (claim.lease_seconds ?? terms.leaseSeconds) : terms.leaseSeconds;
    if (seconds === undefined)
      throw ruleBroken(
        `The claim on ${issue.id} has no lease, so it does not end.`,
        `To give it one, run \`sl claim ${issue.id} --renew --for 2h\`.`,
      );
    const renewed = withRenewedLease({ ...issue, active_claim: { ...claim, lease_seconds: seconds } }, draft.now);
    return { subject: `Renew ${nameIssues([issue])}`, value: draft.update(ISSUES, found, renewed) };
  });
}

function onlyClaim({ project, tree }: IssueSource): Issue {
  const worker = workerOf(project.store);
  const own = listUnclosed(tree).filter((issue) => isHeldBy(issue, worker) || isLateHolder(issue, worker));
  if (own[0] && own.length === 1) return own[0];
  if (own.length === 0) throw notFound('You hold no issue in this checkout.', 'Run `sl claim` to take one.');
  throw new LedgerError('AMBIGUOUS', `You hold ${nameIssues(own)}.`, 'Name one: `sl claim ID --renew`.');
}
