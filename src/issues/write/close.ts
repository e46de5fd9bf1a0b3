import { withFields } from '../../../merge/codec/json.js';
import type { Draft } from '../../../sync/records/draft.js';
import { ISSUES } from '../../model/layout.js';
import type { Project } from '../../project/project.js';
import { listUnclosed } from '../query/unclosed.js';
import { type Externals, loadExternals } from '../rules/blockers.js';
import { findIssues, nameIssues } from '../query/find.js';
import { Readiness } from '../rules/readiness.js';
import { refuseGate, refuseUnchecked, withStatus } from '../rules/status.js';
import type { Issue } from '../../model/issue-types.js';
import type { CloseOptions, FinishedIssues } from './claim-types.js';
import { warnIfHalfClaimed, warnOfEarlyClose } from './warnings.js';

/**
 * All of them in one commit, or none. Closing a closed issue changes nothing but a given reason.
 * Working out what became ready may read every open issue, so a caller that does not want it says so.
 */
export async function closeIssues(
  project: Project,
  ids: readonly string[],
  { reason, force, withReady = true }: CloseOptions & { withReady?: boolean } = {},
): Promise<FinishedIssues> {
  const externals = withReady && (await loadExternals(project, (await project.head()).tree));
  return project.write((draft) => {
    const all = findIssues(draft, ids);
    const closed = all.map((found) => {
      const { issue } = found;
      refuseGate(issue);
      if (!force && issue.status !== 'closed') refuseUnchecked(issue);
      const closing = withFields(withStatus(issue, 'closed', draft.now), reason ? { close_reason: reason } : {});
      return draft.update(ISSUES, found, closing);
    });
    for (const { issue } of all) warnOfEarlyClose(project, draft, issue);
    const ready = externals && closed.some((issue) => isLinked(draft, issue)) ? newlyReady(draft, externals) : [];
    return { subject: `Close ${nameIssues(closed)}`, value: { closed, ready } };
  });
}

export function reopenIssues(project: Project, ids: readonly string[]): Promise<Issue[]> {
  return project.write((draft) => {
    const reopened = findIssues(draft, ids).map((found) => {
      const issue = draft.update(ISSUES, found, withStatus(found.issue, 'open', draft.now));
      warnIfHalfClaimed(project, found.issue, issue);
      return issue;
    });
    return { subject: `Reopen ${nameIssues(reopened)}`, value: reopened };
  });
}

/** Only then can closing it free another issue. Asking spares most closes a reading of every open issue. */
function isLinked(draft: Draft, { id, parentId }: Issue): boolean {
  return Boolean(parentId) || draft.rowsMentioning(ISSUES, id).some(({ row }) => row.id !== id);
}

function newlyReady(draft: Draft, externals: Externals): Issue[] {
  const tree = draft.toTree();
  const before = new Readiness({ tree: draft.base, externals }, draft.now);
  const after = new Readiness({ tree, externals }, draft.now);
  return listUnclosed(tree)
    .filter((issue) => after.isReady(issue) && !before.isReady(issue))
    .toSorted((first, second) => (first.priority ?? 0) - (second.priority ?? 0));
}
