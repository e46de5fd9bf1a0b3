import { textOf, withFields } from '../../../merge/codec/json.js';
import { hasCode, LedgerError } from '../../../merge/error.js';
import type { Draft, Written } from '../../../sync/records/draft.js';
import type { Issue } from '../../model/issue-types.js';
import { ISSUES } from '../../model/layout.js';
import { onMain } from '../../project/branches/claims.js';
import type { Project } from '../../project/project.js';
import { findIssues, nameIssues } from '../query/find.js';
import { writeAndPublish } from './publish.js';
import { isOwn } from '../rules/readiness.js';
import { refuseClosed } from '../rules/status.js';

/** Makes them open and unassigned, and publishes that. A release races with nobody, so it also works offline. */
export async function releaseIssues(project: Project, ids: readonly string[]): Promise<Issue[]> {
  project.refuseInOneCommit('A release');
  return onMain(project, 'release', (main) => releaseOnMain(main, ids));
}

async function releaseOnMain(project: Project, ids: readonly string[]): Promise<Issue[]> {
  if (project.settings['no-push']) return releaseLocally(project, ids, 'The setting no-push is on.');
  try {
    return await writeAndPublish(project, (attempting, draft) => release(attempting, draft, ids));
  } catch (error) {
    if (!(error instanceof LedgerError) || !hasCode(error, 'REMOTE_UNREACHABLE', 'PUSH_REFUSED')) throw error;
    return releaseLocally(project, ids, error.message);
  }
}

async function releaseLocally(project: Project, ids: readonly string[], cause: string): Promise<Issue[]> {
  const issues = await project.write((draft) => release(project, draft, ids));
  project.warn(
    `The release is saved here, but not published. ${cause}`,
    'Teammates see it once `sl sync` has pushed it.',
  );
  return issues;
}

function release({ store, warn }: Project, draft: Draft, ids: readonly string[]): Written<Issue[]> {
  const issues = findIssues(draft, ids).map((found) => {
    const { issue } = found;
    refuseClosed(issue);
    if (issue.assignee && !isOwn(issue, store.identity.actor()))
      warn(`${issue.id} was claimed by ${textOf(issue.assignee)}, not by you.`);
    return draft.update<Issue>(ISSUES, found, withFields(issue, { status: 'open', assignee: undefined }));
  });
  return { subject: `Release ${nameIssues(issues)}`, value: issues };
}
