// The steps that take an item out of the inbox and would otherwise stay in this checkout. The inbox is main's, and
// someone waits for each, so they go to main and are published at once, as an answer is.
import { approveGate } from '../../formulas/gates.js';
import type { FinishedIssues } from '../../issues/write/claim-types.js';
import { closeIssues } from '../../issues/write/close.js';
import { updateIssues } from '../../issues/write/update.js';
import type { Issue } from '../../model/issue-types.js';
import { onMain } from '../../project/branches/claims.js';
import type { Project } from '../../project/project.js';
import { checkedRemote } from '../../project/remote.js';
import { syncAfterWrite } from '../../project/sync.js';

export function approveForTeam(project: Project, id: string): Promise<Issue> {
  return forTeam(project, 'approval', (main) => approveGate(main, id));
}

export function closeForTeam(project: Project, id: string): Promise<FinishedIssues> {
  return forTeam(project, 'closing', (main) => closeIssues(main, [id]));
}

export function setDueForTeam(project: Project, id: string, due: string): Promise<Issue[]> {
  return forTeam(project, 'date', (main) => updateIssues(main, [id], { due }));
}

function forTeam<T>(project: Project, what: string, write: (main: Project) => Promise<T>): Promise<T> {
  return onMain(project, what, async (main) => {
    const remote = checkedRemote(main);
    const result = await write(main);
    if (remote && main.settings['no-push']) main.warn('Saved, but not published. The setting no-push is on.');
    else if (remote) await syncAfterWrite(main);
    return result;
  });
}
