// The steps that take an item out of the inbox and would otherwise stay in this checkout. The inbox is main's, and
// someone waits for each, so they are published there at once, as an answer is. So is their undo.
import { approveInDraft } from '../../formulas/gates.js';
import { nameIssues } from '../../issues/query/find.js';
import type { FinishedIssues } from '../../issues/write/claim-types.js';
import { closeIssues } from '../../issues/write/close.js';
import { publishOrSave } from '../../issues/write/publish.js';
import { applyChanges } from '../../issues/write/update.js';
import type { Issue } from '../../model/issue-types.js';
import type { Project } from '../../project/project.js';

export function approveForTeam(project: Project, id: string): Promise<Issue> {
  return publishOrSave(project, 'approval', (attempting, draft) => approveInDraft(attempting, draft, id));
}

export function closeForTeam(project: Project, id: string): Promise<FinishedIssues> {
  return closeIssues(project, [id], {}, (closing, _, what, close) => publishOrSave(closing, what, close));
}

export function setDueForTeam(project: Project, id: string, due: string): Promise<Issue> {
  return publishOrSave(project, 'date', (attempting, draft) => {
    const issue = applyChanges(attempting, draft, id, { due });
    return { subject: `Reschedule ${nameIssues([issue])}`, value: issue };
  });
}
