import { textOf } from '../../../merge/codec/json.js';
import type { Tree } from '../../../sync/records/tree.js';
import type { DuplicateGroup, IssueFilter } from '../../model/issue-types.js';
import { ISSUES } from '../../model/layout.js';
import type { Project } from '../../project/project.js';
import { invalidField } from '../../text/errors.js';
import { groupSimilar } from '../../text/similar-groups.js';
import { calculateSimilarity } from '../../text/similarity.js';
import { issueOf } from './find.js';
import { openIssues, selectIssues } from './select.js';
import { titleOf } from './similar.js';
import type { SimilarIssue } from './tree-types.js';

/** The most similar first, from every spec, closed ones too. */
export function similarIssues(tree: Tree, title: string, threshold = 0.8): SimilarIssue[] {
  if (threshold < 0 || threshold > 1)
    throw invalidField('threshold', `threshold must be from 0 to 1; got ${threshold}.`, 'The usual one is 0.8.');
  return [...tree.rows(ISSUES)]
    .flatMap((placed) => {
      const similarity = calculateSimilarity(title, titleOf(placed.row));
      return similarity >= threshold ? { issue: issueOf(placed), similarity } : [];
    })
    .toSorted((first, second) => second.similarity - first.similarity);
}

/** Groups with work left to spare come first: those of several unclosed issues, then those of one. */
export async function findDuplicates(project: Project, filter: IssueFilter = {}): Promise<DuplicateGroup[]> {
  const tell = (): void =>
    project.inform(
      'Many titles share their words, so not every pair was compared.',
      'Fewer issues are compared more closely: try `--spec` or `--status`.',
    );
  const issues = selectIssues(await openIssues(project, filter.asOf), { ...filter, all: true }).map(issueOf);
  const unclosed = (group: DuplicateGroup): number =>
    Math.min(2, group.issues.filter(({ status }) => status !== 'closed').length);
  return groupSimilar(issues, ({ title }) => textOf(title), tell)
    .map(({ items, similarity }) => ({ similarity: Math.round(similarity * 100) / 100, issues: items }))
    .toSorted((first, second) => unclosed(second) - unclosed(first) || second.similarity - first.similarity)
    .slice(0, filter.limit || undefined);
}
