import type { Tree } from '../../../sync/records/tree.js';
import { ISSUES } from '../../model/layout.js';
import { invalidField } from '../../text/invalid-field.js';
import { calculateSimilarity } from '../../text/similarity.js';
import { issueOf } from './find.js';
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
