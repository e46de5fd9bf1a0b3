// Moves for a screen, which shows an issue as it was a while ago. Its user may overrule the holder whom they saw, and
// nobody else.
import { textOf } from '../../../merge/codec/json.js';
import { LedgerError } from '../../../merge/error.js';
import { hasLapsed, holdKey } from '../../model/claims.js';
import type { Issue } from '../../model/issue-types.js';
import { ISSUES } from '../../model/layout.js';
import type { Project } from '../../project/project.js';
import { checkedRemote } from '../../project/remote.js';
import { syncWithNotices } from '../../project/sync.js';
import { findIssue, issueOf } from '../query/find.js';
import { refuseUnchecked } from '../rules/status.js';
import { ownTerms } from './claim-terms.js';
import type { FinishedIssues } from './claim-types.js';
import { claimable, claimChosen } from './claim.js';
import { closeIssues } from './close.js';
import { alreadyClaimed, otherHolder } from './holding.js';
import { releaseIssues } from './release.js';

/** An issue, and the `holdKey` that the user saw on it. Without one, they saw it free, or their own. */
export interface Seen {
  id: string;
  hold?: string | undefined;
}

const LONGEST_FETCH_MS = 5000;

export function claimAsSeen(project: Project, { id, hold }: Seen): Promise<Issue | undefined> {
  return claimChosen(project, ownTerms(project), (source) => {
    const issue = claimable(source, findIssue(source.tree, id).issue);
    refuseUnseenHolder(project, issue, hold);
    return issue;
  });
}

export function releaseAsSeen(project: Project, { id, hold }: Seen): Promise<Issue[]> {
  return releaseIssues(project, [id], { force: true }, (issue) => refuseUnseenHolder(project, issue, hold));
}

export async function closeAsSeen(
  project: Project,
  { reason, ...seen }: Seen & { reason?: string },
): Promise<FinishedIssues> {
  const overrules = await checkNewestHolder(project, seen);
  // Overruling a holder does not overrule the definition of done, though `force` does both.
  if (overrules) refuseUnchecked(findIssue((await project.head()).tree, seen.id).issue);
  return closeIssues(project, [seen.id], { reason, force: overrules });
}

/** For a write that does not look at the holder itself. Tells whether the issue is another's. */
export async function checkNewestHolder(project: Project, { id, hold }: Seen): Promise<boolean> {
  const main = project.onMain();
  await fetchClaims(main, id);
  const placed = (await main.head()).tree.find(ISSUES, id);
  return placed !== undefined && refuseUnseenHolder(project, issueOf(placed), hold);
}

/** Closing works offline, so a remote that does not answer is only told of. */
async function fetchClaims(main: Project, id: string): Promise<void> {
  const signal = AbortSignal.timeout(LONGEST_FETCH_MS);
  try {
    if (checkedRemote(main)) await syncWithNotices(main, { push: false, signal });
  } catch (error) {
    if (!(error instanceof LedgerError)) throw error;
    const cause = signal.aborted ? `It did not answer within ${LONGEST_FETCH_MS / 1000} s.` : error.message;
    main.warn(`The remote could not be asked who holds ${id}, so this goes by the last sync.`, cause);
  }
}

/** Tells whether the issue is another's. A lease that has ended since it was seen is no surprise, but a renewal is. */
function refuseUnseenHolder(project: Project, issue: Issue, seen: string | undefined): boolean {
  const holder = issue.status === 'closed' ? undefined : otherHolder(project, issue);
  if (holder === undefined) return false;
  if (seen === holdKey(issue, false) || seen === holdKey(issue, hasLapsed(issue, new Date()))) return true;
  const news = issue.status === 'in_progress' ? `${holder} holds it` : `it is assigned to ${textOf(issue.assignee)}`;
  throw alreadyClaimed(
    `${issue.id} has changed since you saw it: ${news}.`,
    'Nothing was changed. Look at it again, and repeat this if you still want it.',
  );
}
