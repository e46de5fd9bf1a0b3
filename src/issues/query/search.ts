import { stringsOf, textOf } from '../../../merge/codec/json.js';
import { findCycles } from '../../../merge/graph.js';
import { linksIn } from '../../../sync/records/links/linked-writes.js';
import type { Tree } from '../../../sync/records/tree.js';
import type { Cycle, DuplicateGroup, Issue, IssueFilter } from '../../model/issue-types.js';
import { ISSUES } from '../../model/layout.js';
import type { Project } from '../../project/project.js';
import { excerpt, fold, rank, wordsOf } from '../../text/rank.js';
import { groupSimilar } from '../../text/similar-groups.js';
import { issueOf } from './find.js';
import { type IssueSource, openIssues, selectionOf, selectIssues } from './list.js';
import { arrange } from './order.js';
import type { Match } from '../views/page-types.js';
import { bodyOf, headingOf, rankLines, readLines, textsOf } from './ranked-lines.js';

/** Issues that hold every word, in all specs unless one is named. */
export async function searchIssues(project: Project, query: string, filter: IssueFilter = {}): Promise<Issue[]> {
  return arrange(rankIssues(await openIssues(project, filter.asOf), query, filter).found, filter);
}

/** Best first. Those past the filter's limit may be left out, but count in the total. */
export function rankIssues(source: IssueSource, query: string, filter: IssueFilter): { found: Issue[]; total: number } {
  const { paths, narrow } = selectionOf(source, { ...filter, all: true });
  if (narrow) {
    // How rare a word is counts among the issues that pass the filter, so all must be read.
    const found = rank(narrow([...source.tree.rows(ISSUES, paths)]).map(issueOf), query, textsOf, { needsAll: true });
    return { found, total: found.length };
  }
  const best = rankLines(source.tree, paths, query);
  const most = filter.sort === undefined ? filter.limit || undefined : undefined;
  return { found: readLines(source.tree, best.slice(0, most)).map(issueOf), total: best.length };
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
  const tell = (): void =>
    project.notify({
      level: 'info',
      message: 'Many titles share their words, so not every pair was compared.',
      hint: 'Fewer issues are compared more closely: try `--spec` or `--status`.',
    });
  return groupSimilar(await everywhere(project, filter), ({ title }) => textOf(title), tell)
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

async function everywhere(project: Project, filter: IssueFilter): Promise<Issue[]> {
  return selectIssues(await openIssues(project, filter.asOf), { ...filter, all: true }).map(issueOf);
}
