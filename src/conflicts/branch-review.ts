import { wholeConflict } from '../../sync/records/conflicts/conflicts.js';
import { describeChange } from '../../sync/records/tree-diff.js';
import { digestOf, previewBranch } from '../project/branches/preview.js';
import type { Project } from '../project/project.js';
import { reviewOf } from './review.js';
import type { BranchReview } from './review-types.js';

export async function reviewBranch(
  project: Project,
  name: string,
  options: { offline?: boolean },
): Promise<BranchReview> {
  const preview = await previewBranch(project, name, options);
  const { into, tree, changes, conflicts, renamed } = preview;
  return {
    name,
    into,
    changes: changes.map(describeChange),
    conflicts: conflicts.map((conflict) => reviewOf(tree, wholeConflict(tree, conflict))),
    renamed,
    digest: digestOf(preview),
  };
}
