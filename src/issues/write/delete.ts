import { deleteLinked } from '../../../sync/records/links/linked-writes.js';
import { ISSUES } from '../../model/layout.js';
import type { Project } from '../../project/project.js';
import { findIssues, nameIssues } from '../query/find.js';
import type { Issue } from '../../model/issue-types.js';

/** Also removes the links to them, and the rows of users' tables that are declared to cascade. */
export function deleteIssues(project: Project, ids: readonly string[]): Promise<Issue[]> {
  return project.write((draft) => {
    const issues = findIssues(draft, ids).map(({ issue }) => issue);
    const fullIds = issues.map(({ id }) => id);
    deleteLinked(draft, ISSUES, fullIds);
    return { subject: `Delete ${nameIssues(issues)}`, value: issues };
  });
}
