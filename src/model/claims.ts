// Who holds an issue, and for how long.
import { isObject, textOf, withFields } from '../../merge/codec/json.js';
import type { JsonObject } from '../../merge/types.js';
import { commentsOf } from './comments.js';
import type { Issue } from './issue-types.js';
import { claimOf, isSameName, openQuestions, submissionOf } from './team.js';
import type { Holder } from './team-types.js';

/** Who is acting. The checkout's id is unknown where it has never needed one. */
export interface Worker {
  name: string;
  checkout: string | undefined;
}

/** A claim that knows no checkout, as an older program's, goes by the name alone. */
export function isHeldBy(issue: Issue, worker: Worker): boolean {
  const claim = claimOf(issue);
  if (claim) return isWorker(claim, worker);
  return issue.status === 'in_progress' && isSameName(textOf(issue.assignee), worker.name);
}

/** Whether this worker's lease ended and was taken over, and the issue is another's. */
export function isLateHolder(issue: Issue, worker: Worker): boolean {
  const claim = claimOf(issue);
  if (!claim || isWorker(claim, worker)) return false;
  // The checkout matters only to tell apart two who share a name.
  return formerHolders(issue).some((former) =>
    isSameName(claim.by, worker.name) ? isWorker(former, worker) : isSameName(textOf(former.by), worker.name),
  );
}

/** Oldest first. Comments hold them, since a claim goes when it is released. */
export function formerHolders(issue: Issue): Holder[] {
  return commentsOf(issue).flatMap(({ taken_from: holder }) => holder ?? []);
}

export function hasLease(issue: Issue): boolean {
  return typeof claimOf(issue)?.lease_seconds === 'number';
}

/** In `Date.now()` time. A lease rests while a question or a review is open, and starts afresh with the answer. */
export function leaseEnd(issue: Issue): number | undefined {
  const claim = claimOf(issue);
  if (typeof claim?.lease_seconds !== 'number' || submissionOf(issue) || openQuestions(issue).length > 0)
    return undefined;
  const answered = commentsOf(issue).flatMap(({ answers, created_at: time }) => (answers ? time : []));
  const starts = [claim.at, issue.lease_renewed_at, ...answered].map((time) => Date.parse(textOf(time)));
  const known = starts.filter(Number.isFinite);
  const end = new Date(Math.max(...known) + claim.lease_seconds * 1000).getTime();
  return Number.isNaN(end) ? undefined : end;
}

export function hasLapsed(issue: Issue, now: Date): boolean {
  return issue.active_claim !== undefined && (leaseEnd(issue) ?? Infinity) <= now.getTime();
}

export function withRenewedLease(issue: Issue, now: Date): Issue {
  return hasLease(issue) ? { ...issue, lease_renewed_at: now.toISOString() } : issue;
}

/** A claim or a review that is over must go, or it would count again when the issue is next in progress. */
export function withoutEndedWork(issue: Issue): Issue {
  const ended = {
    ...(isObject(issue.active_claim) && !claimOf(issue) && { active_claim: undefined, lease_renewed_at: undefined }),
    ...(isObject(issue.submission) && issue.status !== 'in_progress' && { submission: undefined }),
  };
  return Object.keys(ended).length > 0 ? withFields(issue, ended) : issue;
}

/** Ann releases her claim offline, while Bob has taken it over or closed it. She only gave up what was hers. */
export function withoutStaleRelease(base: JsonObject, side: JsonObject, other: JsonObject): JsonObject {
  const [old, own, fresh] = [base, side, other].map((record) => claimOf(record as Issue));
  if (!old || (other.status !== 'closed' && (!fresh || fresh.at === old.at))) return side;
  if (own?.at === old.at) return { ...side, active_claim: old };
  if (side.status !== 'open' || side.active_claim !== undefined) return side;
  // Handing it to someone else is an edit of its own, and stays one.
  const isReturned = side.assignee === undefined || side.assignee === old.returns_to;
  return { ...side, status: base.status, assignee: isReturned ? base.assignee : side.assignee };
}

/** Tells one claim or assignment from the next, and a lease that has ended from the same one while it runs. */
export function holdKey(issue: Issue, hasEnded: boolean): string {
  const claim = claimOf(issue);
  const parts = claim ? [claim.checkout.id, claim.at] : [issue.status];
  return [issue.assignee, ...parts, hasEnded ? 'ended' : ''].map(textOf).join(' ').trimEnd();
}

/** Such as "kim (in shop-two, on fix-login)". */
export function describeHolder({ by, checkout }: Holder): string {
  const [folder, branch] = [textOf(checkout.folder), textOf(checkout.branch)];
  return `${textOf(by)} (in ${folder}${branch && branch !== folder ? `, on ${branch}` : ''})`;
}

function isWorker({ by, checkout }: Holder, worker: Worker): boolean {
  return isSameName(textOf(by), worker.name) && checkout.id === worker.checkout;
}
