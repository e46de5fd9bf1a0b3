import { withFields } from '../../merge/codec/json.js';
import { ISSUES } from '../model/layout.js';
import type { Project } from '../project/project.js';
import { findIssues, nameIssues } from './find.js';
import { refuseGate, refuseUnchecked, withStatus } from './status.js';
import type { Issue } from '../model/issue-types.js';

/** All of them in one commit, or none. Closing a closed issue changes nothing but a given reason. */
export function closeIssues(
  project: Project,
  ids: readonly string[],
  { reason, force }: { reason?: string; force?: boolean } = {},
): Promise<Issue[]> {
  return project.write((draft) => {
    const closed = findIssues(draft, ids).map((found) => {
      const { issue } = found;
      refuseGate(issue);
      if (!force && issue.status !== 'closed') refuseUnchecked(issue);
      return draft.update(
        ISSUES,
        found,
        withFields(withStatus(issue, 'closed', draft.now), reason ? { close_reason: reason } : {}),
      );
    });
    return { subject: `Close ${nameIssues(closed)}`, value: closed };
  });
}

export function reopenIssues(project: Project, ids: readonly string[]): Promise<Issue[]> {
  return project.write((draft) => {
    const reopened = findIssues(draft, ids).map((found) =>
      draft.update(ISSUES, found, withStatus(found.issue, 'open', draft.now)),
    );
    return { subject: `Reopen ${nameIssues(reopened)}`, value: reopened };
  });
}
