import { withFields } from '../../../merge/codec/json.js';
import type { Issue } from '../../model/issue-types.js';
import { ISSUES } from '../../model/layout.js';
import type { Project } from '../../project/project.js';
import { parseUntil } from '../../text/until.js';
import { findIssues, nameIssues } from '../query/find.js';
import { refuseClosed } from '../rules/status.js';

/** Keeps them out of the ready work until that time, or with none until they are undeferred. */
export async function deferIssues(project: Project, ids: readonly string[], until?: string): Promise<Issue[]> {
  const time = until === undefined ? undefined : parseUntil(until);
  const issues = await project.write((draft) => {
    const deferred = findIssues(draft, ids).map((found) => {
      refuseClosed(found.issue);
      const fields = { defer_until: time, deferred: time === undefined ? true : undefined };
      return draft.update(ISSUES, found, withFields(found.issue, fields));
    });
    return { subject: `Defer ${nameIssues(deferred)}`, value: deferred };
  });
  if (time !== undefined && Date.parse(time) <= Date.now())
    project.warn(`${until} has passed, so nothing is held back.`);
  for (const { id } of issues.filter(({ status }) => status === 'in_progress'))
    project.inform(`${id} is still in progress.`, `\`sl release ${id}\` frees it.`);
  return issues;
}

export function undeferIssues(project: Project, ids: readonly string[]): Promise<Issue[]> {
  return project.write((draft) => {
    const issues = findIssues(draft, ids).map((found) =>
      draft.update(ISSUES, found, withFields(found.issue, { defer_until: undefined, deferred: undefined })),
    );
    return { subject: `Undefer ${nameIssues(issues)}`, value: issues };
  });
}
