import { withFields } from '../../../merge/codec/json.js';
import { describeHolder, hasLapsed, withoutEndedWork } from '../../model/claims.js';
import type { Issue } from '../../model/issue-types.js';
import { ISSUES } from '../../model/layout.js';
import { claimOf, openQuestions, submissionOf } from '../../model/team.js';
import type { Project } from '../../project/project.js';
import { checkedRemote } from '../../project/remote.js';
import { ruleBroken } from '../../text/errors.js';
import { findIssue, findIssues, nameIssues } from '../query/find.js';
import { isOwn } from '../rules/readiness.js';
import { refuseClosed } from '../rules/status.js';
import type { ReleaseOptions } from './claim-types.js';
import { newComment, withComment } from './comment.js';
import { alreadyClaimed, otherHolder, refuseLateHolder } from './holding.js';
import { publishOrSave } from './publish.js';

/** Makes them open and unassigned, and publishes that. It also works offline. `check` may refuse one. */
export async function releaseIssues(
  project: Project,
  ids: readonly string[],
  { comment, force }: ReleaseOptions = {},
  check?: (issue: Issue) => void,
): Promise<Issue[]> {
  const note = comment === undefined ? undefined : newComment(project.store.identity.actor(), comment);
  return publishOrSave(project, 'release', (attempting, draft) => {
    const issues = findIssues(draft, ids).map((found) => {
      const { issue } = found;
      refuseClosed(issue);
      check?.(issue);
      if (!force) refuseLateHolder(attempting, issue, `sl release ${issue.id} --force`);
      const holder = otherHolder(attempting, issue);
      if (holder !== undefined)
        attempting.warn(
          `${issue.id} was claimed by ${holder}, not by you${isOwn(issue, attempting.store.identity.actor()) ? ' here' : ''}.`,
        );
      if (submissionOf(issue)) attempting.warn(`${issue.id} was in review. It won't close when that code is merged.`);
      if (openQuestions(issue).length > 0)
        attempting.inform(`${issue.id} is not ready until its question is answered.`);
      return draft.update<Issue>(ISSUES, found, released(note ? withComment(issue, note) : issue));
    });
    return { subject: `Release ${nameIssues(issues)}`, value: issues };
  });
}

/** The same for a lease that has ended, judged on the remote's newest state, since its holder may have renewed it. */
export function releaseEndedLease(project: Project, id: string): Promise<Issue> {
  return publishOrSave(project, 'release', (attempting, draft, isPublished) => {
    const found = findIssue(draft, id);
    const { issue } = found;
    refuseClosed(issue);
    const claim = claimOf(issue);
    if (!claim) throw ruleBroken(`${issue.id} has no lease to free.`, 'Nothing was written.');
    const overrule = `\`sl release ${issue.id}\` frees it all the same.`;
    if (!hasLapsed(issue, draft.now))
      throw alreadyClaimed(`${issue.id} was not freed: ${describeHolder(claim)} is at work on it.`, overrule);
    if (!isPublished && checkedRemote(attempting))
      throw alreadyClaimed(
        `${issue.id} was not freed: only the remote knows whether its lease was renewed.`,
        `Nothing was saved. Try again when a sync can push. ${overrule}`,
      );
    return { subject: `Release ${nameIssues([issue])}`, value: draft.update<Issue>(ISSUES, found, released(issue)) };
  });
}

export function released(issue: Issue, assignee?: string): Issue {
  return withoutEndedWork(withFields(issue, { status: 'open', assignee }));
}
