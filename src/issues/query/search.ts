import { stringsOf } from '../../../merge/codec/json.js';
import { commentsOf } from '../../model/comments.js';
import type { Issue, IssueFilter } from '../../model/issue-types.js';
import { ISSUES } from '../../model/layout.js';
import { excerpt, fold, rank, wordsOf } from '../../text/rank.js';
import type { Match } from '../views/types.js';
import { issueOf } from './find.js';
import { rankLines, readLines } from './ranked-lines.js';
import { bodyOf, headingOf, textsOf } from './searched-texts.js';
import { type IssueSource, selectionOf } from './select.js';

/** Best first. Those past the filter's limit may be left out, but count in the total. */
export function rankIssues(source: IssueSource, query: string, filter: IssueFilter): { found: Issue[]; total: number } {
  const { paths, narrow } = selectionOf(source, { ...filter, all: true });
  if (narrow) {
    // How rare a word is counts among the issues that pass the filter, so all must be read.
    const issues = narrow([...source.tree.rows(ISSUES, paths)]).map(issueOf);
    const found = rank(issues, query, (issue) => textsOf(issue, commentsOf(issue)), { needsAll: true });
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
  const texts = [...bodyOf(issue, commentsOf(issue)), { field: 'labels', text: stringsOf(issue.labels).join(', ') }];
  const match = texts.find(({ text }) => fold(text).includes(word));
  return match && { field: match.field, text: excerpt(match.text, word) };
}
