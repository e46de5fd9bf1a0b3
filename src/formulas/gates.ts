import { stringsOf } from '../../merge/codec/json.js';
import type { Draft, Written } from '../../sync/records/draft.js';
import { openIssues, selectIssues } from '../issues/query/select.js';
import { openBlockers } from '../issues/rules/blockers.js';
import { findIssue, issueOf } from '../issues/query/find.js';
import { hasGate, mayApprove, withStatus } from '../issues/rules/status.js';
import type { Issue } from '../model/issue-types.js';
import { ISSUES } from '../model/layout.js';
import type { Project } from '../project/project.js';
import { ruleBroken } from '../text/errors.js';

/** The gates that wait for approval, in every spec; with `all`, the approved ones too. */
export async function listGates(
  project: Project,
  { all = false, spec }: { all?: boolean; spec?: string } = {},
): Promise<Issue[]> {
  return selectIssues(await openIssues(project), { all: true, spec }, { onlyUnclosed: !all })
    .map(issueOf)
    .filter(hasGate);
}

/** Closes a gate's step, if the actor is one of its approvers. */
export function approveGate(project: Project, id: string): Promise<Issue> {
  return project.write((draft) => approveInDraft(project, draft, id));
}

export function approveInDraft(project: Project, draft: Draft, id: string): Written<Issue> {
  const found = findIssue(draft, id);
  const { issue } = found;
  const actor = project.store.identity.actor();
  const approvers = stringsOf(issue.gate?.approvers);
  if (!hasGate(issue)) throw ruleBroken(`${issue.id} has no gate.`, `Close it with \`sl issue close ${issue.id}\`.`);
  if (!mayApprove(issue, actor))
    throw ruleBroken(`${actor} is not an approver of ${issue.id}.`, `Its approvers are: ${approvers.join(', ')}.`);
  const blockers = openBlockers(draft.base, new Map(), issue).map((blocker) => blocker.id);
  if (blockers.length > 0) project.warn(`${issue.id} is approved while it still waits for ${blockers.join(', ')}.`);
  const gate =
    issue.status === 'closed' && issue.gate?.approved_by
      ? issue.gate
      : { ...issue.gate, approved_by: actor, approved_at: draft.now.toISOString() };
  return {
    subject: `Approve ${issue.id} ${issue.title}`,
    value: draft.update<Issue>(ISSUES, found, { ...withStatus(issue, 'closed', draft.now), gate }),
  };
}
