import { isObject, stringsOf } from '../../../merge/codec/json.js';
import type { Issue } from '../../model/issue-types.js';
import type { Project } from '../../project/project.js';
import { detailsOf } from './details.js';
import type { DescribeOptions, IssueDetails } from './details-types.js';
import { findIssues } from '../query/find.js';
import { openIssues } from '../query/list.js';

/** All that `show` tells of each issue. Only `commits` starts a process. */
export async function describeIssues(
  project: Project,
  ids: readonly string[],
  { asOf, commits }: DescribeOptions = {},
): Promise<IssueDetails[]> {
  const source = await openIssues(project, asOf);
  const issues = findIssues(source.tree, ids).map(({ issue }) => issue);
  const found = commits ? (await import('../query/code-commits.js')).commitsNaming(project, issues.map(namesOf)) : [];
  return issues.map(({ id }, index) => ({ ...detailsOf(source, id), commits: found[index] ?? [] }));
}

/** Commits from before a migration name the issue by its id in Beads. */
function namesOf({ id, beads_migration: migration }: Issue): string[] {
  const earlier = isObject(migration) ? stringsOf(migration.original_id) : [];
  return [id, ...earlier.filter((name) => name.includes('-'))];
}
