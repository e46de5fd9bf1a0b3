import { stringsOf, textOf } from '../../merge/codec/json.js';
import { findCycles } from '../../merge/graph.js';
import { linksIn } from '../../sync/records/linked-writes.js';
import type { Tree } from '../../sync/records/tree.js';
import { ISSUES } from '../model/layout.js';
import type { Project } from '../project/project.js';
import { rank, type Weighted } from '../text/rank.js';
import { issueOf } from './find.js';
import { openIssues, selectIssues } from './list.js';
import { groupSimilar } from './similar.js';
import type { Cycle, DuplicateGroup, Issue, IssueFilter } from '../model/issue-types.js';

const BODY_FIELDS = ['description', 'design', 'notes', 'acceptance_criteria', 'close_reason', 'assignee', 'comments'];

/** Issues that hold every word, in all specs unless one is named. */
export async function searchIssues(project: Project, query: string, filter: IssueFilter = {}): Promise<Issue[]> {
  const texts = (issue: Issue): Weighted[] => [
    [`${issue.id} ${textOf(issue.title)}`, 5],
    [stringsOf(issue.labels).join(' '), 3],
    [[...BODY_FIELDS.map((field) => textOf(issue[field])), textOf(issue.beads_migration)].join(' '), 1],
  ];
  return rank(await everywhere(project, filter), query, texts, { needsAll: true }).slice(0, filter.limit);
}

export async function findDuplicates(project: Project, filter: IssueFilter = {}): Promise<DuplicateGroup[]> {
  return groupSimilar(await everywhere(project, filter), ({ title }) => textOf(title))
    .map(({ items, similarity }) => ({ similarity: Math.round(similarity * 100) / 100, issues: items }))
    .toSorted((first, second) => second.similarity - first.similarity)
    .slice(0, filter.limit);
}

export function cyclesIn(tree: Tree): Cycle[] {
  const ids = [...tree.rows(ISSUES)].map(({ row }) => row.id);
  return [
    ...findCycles(ids, linksIn(tree, ISSUES, 'blocked_by')).map((cycle): Cycle => ({
      type: 'blocks',
      ids: cycle.toReversed(),
    })),
    ...findCycles(ids, linksIn(tree, ISSUES, 'parentId')).map((cycle): Cycle => ({ type: 'parent', ids: cycle })),
  ];
}

async function everywhere(project: Project, filter: IssueFilter): Promise<Issue[]> {
  return selectIssues(await openIssues(project, filter.asOf), { ...filter, all: true }).map(issueOf);
}
