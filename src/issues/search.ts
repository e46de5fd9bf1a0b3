import { stringsOf, textOf } from '../../merge/codec/json.js';
import { findCycles } from '../../merge/graph.js';
import { linksIn } from '../../sync/records/linked-writes.js';
import type { Tree } from '../../sync/records/tree.js';
import { commentsOf } from '../model/comments.js';
import { ISSUES } from '../model/layout.js';
import type { Project } from '../project/project.js';
import { excerpt, fold, rank, type Weighted, wordsOf } from '../text/rank.js';
import { issueOf } from './find.js';
import { type IssueSource, openIssues, selectIssues } from './list.js';
import { arrange } from './order.js';
import { groupSimilar } from './similar.js';
import type { Cycle, DuplicateGroup, Issue, IssueFilter } from '../model/issue-types.js';
import type { Match } from './page-types.js';

/** Where the words of a search are, when the title does not show them all. */
const BODY_FIELDS = [
  'description',
  'design',
  'notes',
  'acceptance_criteria',
  'close_reason',
  'assignee',
  'external_ref',
];

/** Issues that hold every word, in all specs unless one is named. */
export async function searchIssues(project: Project, query: string, filter: IssueFilter = {}): Promise<Issue[]> {
  return arrange(rankIssues(await openIssues(project, filter.asOf), query, filter), filter);
}

export function rankIssues(source: IssueSource, query: string, filter: IssueFilter): Issue[] {
  const texts = (issue: Issue): Weighted[] => [
    [headingOf(issue), 5],
    [stringsOf(issue.labels).join(' '), 3],
    [
      bodyOf(issue)
        .map(({ text }) => text)
        .join(' '),
      1,
    ],
  ];
  return rank(selectIssues(source, { ...filter, all: true }).map(issueOf), query, texts, { needsAll: true });
}

export function matchIn(issue: Issue, query: string): Match | undefined {
  const heading = fold(headingOf(issue));
  const word = wordsOf(query).find((other) => !heading.includes(other));
  if (word === undefined) return undefined;
  const texts = [...bodyOf(issue), { field: 'labels', text: stringsOf(issue.labels).join(', ') }];
  const match = texts.find(({ text }) => fold(text).includes(word));
  return match && { field: match.field, text: excerpt(match.text, word) };
}

export async function findDuplicates(project: Project, filter: IssueFilter = {}): Promise<DuplicateGroup[]> {
  return groupSimilar(await everywhere(project, filter), ({ title }) => textOf(title))
    .map(({ items, similarity }) => ({ similarity: Math.round(similarity * 100) / 100, issues: items }))
    .toSorted((first, second) => second.similarity - first.similarity)
    .slice(0, filter.limit || undefined);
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

function headingOf(issue: Issue): string {
  return `${issue.id} ${textOf(issue.title)}`;
}

function bodyOf(issue: Issue): Match[] {
  const comments = Array.isArray(issue.comments)
    ? commentsOf(issue).map(({ author, text }) => `${author}: ${text}`)
    : [textOf(issue.comments)];
  return [
    ...BODY_FIELDS.map((field) => ({ field, text: textOf(issue[field]) })),
    ...comments.map((text) => ({ field: 'comments', text })),
    { field: 'beads_migration', text: textOf(issue.beads_migration) },
  ];
}

async function everywhere(project: Project, filter: IssueFilter): Promise<Issue[]> {
  return selectIssues(await openIssues(project, filter.asOf), { ...filter, all: true }).map(issueOf);
}
