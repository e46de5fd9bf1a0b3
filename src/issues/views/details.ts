import { isObject, stringsOf } from '../../../merge/codec/json.js';
import { isEmpty } from '../../../merge/equality.js';
import { groupBy } from '../../../merge/multimap.js';
import { unreviewedConflicts, wholeConflict } from '../../../sync/records/conflicts/conflicts.js';
import { commentsOf } from '../../model/comments.js';
import { ADDED_FIELDS, GO_FIELDS } from '../../model/issue-fields.js';
import type { Issue } from '../../model/issue-types.js';
import { LINK_FIELDS } from '../../model/issues-table.js';
import { ISSUES } from '../../model/layout.js';
import { openQuestions, submissionOf } from '../../model/team.js';
import type { Project } from '../../project/project.js';
import { childrenOf } from '../query/children.js';
import { progressOf } from './plan/epics.js';
import { markdownOf, mentionsIn } from '../query/mentions.js';
import { type IssueSource, openIssues } from '../query/select.js';
import { externalIssue } from '../rules/blockers.js';
import { Readiness } from '../rules/readiness.js';
import { findIssues, issueOf, lookUpIn } from '../query/find.js';
import { blockedIds, relatedIds } from '../rules/relations.js';
import { checklistOf } from '../rules/status.js';
import type { DescribeOptions, IssueDetails, LinkedIssue } from './types.js';

const USUAL_FIELDS = new Set<string>([
  ...GO_FIELDS,
  ...LINK_FIELDS,
  ...ADDED_FIELDS.map(({ name }) => name),
  'close_reason',
  'step_type',
  'comments',
  'deferred',
  'defer_until',
  'closes_with_children',
  'lease_renewed_at',
  'active_claim',
  'submission',
  'plan_item',
  'imported_from',
  'duplicate_of',
]);

type Source = Pick<IssueSource, 'tree' | 'externals'>;
type Details = Omit<IssueDetails, 'commits'>;

/** All that `show` tells of each issue. Only `commits` starts a process. */
export async function describeIssues(
  project: Project,
  ids: readonly string[],
  { asOf, commits, lessons, mentions }: DescribeOptions = {},
): Promise<IssueDetails[]> {
  const source = await openIssues(project, asOf);
  const issues = findIssues(source.tree, ids).map(({ issue }) => issue);
  const found = commits ? (await import('../query/code-commits.js')).commitsNaming(project, issues.map(namesOf)) : [];
  const memory = lessons && (await import('../../memory/fitting.js'));
  const fitting =
    memory && (await Promise.all(issues.map((issue) => memory.lessonsFitting(project, source.tree, [issue]))));
  const mentionsOf = mentions && mentionsIn(source.tree);
  const readiness = new Readiness(source);
  return issues.map((issue, index) => ({
    ...describe(source, issue, childrenOf(source.tree, issue.id), readiness),
    commits: found[index] ?? [],
    ...(fitting && { lessons: fitting[index] }),
    ...(mentionsOf && { mentions: mentionsOf(markdownOf(issue)) }),
  }));
}

/** In one pass, where looking for each issue's children would read the whole ledger again. */
export function detailsOfEach(source: Source): Details[] {
  const issues = [...source.tree.rows(ISSUES)].filter(({ row }) => !row.fault()).map(issueOf);
  const children = groupBy(issues, ({ parentId }) => parentId);
  const readiness = new Readiness(source);
  const mentionsOf = mentionsIn(source.tree);
  return issues.map((issue) => ({
    ...describe(source, issue, children.get(issue.id) ?? [], readiness),
    mentions: mentionsOf(markdownOf(issue)),
  }));
}

function describe(source: Source, issue: Issue, children: readonly Issue[], readiness: Readiness): Details {
  const { tree } = source;
  const lookUp = lookUpIn(tree);
  const linked = (ids: string[]): LinkedIssue[] =>
    ids.map((id) => {
      const other = lookUp(id) ?? externalIssue(source.externals, id);
      return { id, found: other ? { title: other.title, status: other.status } : null };
    });
  return {
    issue,
    checklist: checklistOf(issue),
    links: {
      parent: linked(stringsOf(issue.parentId)),
      children: linked(children.map(({ id }) => id)),
      blocked_by: linked(stringsOf(issue.blocked_by)),
      blocks: linked(blockedIds(issue, lookUp)),
      related: linked(relatedIds(issue, lookUp)),
      discovered_from: linked(stringsOf(issue.discovered_from)),
    },
    waits_for: readiness.blockers(issue),
    progress: progressOf(children),
    comments: commentsOf(issue),
    conflicts: unreviewedConflicts(tree)
      .filter(({ table, record_id: id }) => table === ISSUES && id === issue.id)
      .map((conflict) => wholeConflict(tree, conflict)),
    other_fields: Object.keys(issue).filter((field) => !USUAL_FIELDS.has(field) && !isEmpty(issue[field])),
    ...teamWorkOf(issue),
  };
}

function teamWorkOf(issue: Issue): Pick<Details, 'review' | 'open_questions'> {
  const [review, questions] = [submissionOf(issue), openQuestions(issue)];
  return {
    ...(review && { review }),
    ...(questions.length > 0 && { open_questions: questions.map(({ id }) => id) }),
  };
}

/** Commits from before a migration name the issue by its id in Beads. */
function namesOf({ id, beads_migration: migration }: Issue): string[] {
  const earlier = isObject(migration) ? stringsOf(migration.original_id) : [];
  return [id, ...earlier.filter((name) => name.includes('-'))];
}
