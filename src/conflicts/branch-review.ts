import { sameValue } from '../../merge/equality.js';
import type { Side } from '../../merge/types.js';
import { isoTime } from '../../sync/git/commits.js';
import { listConflicts, unreviewedConflicts, wholeConflict } from '../../sync/records/conflicts/conflicts.js';
import { describeChange, diffTrees, listChanges } from '../../sync/records/tree-diff.js';
import type { StoredConflict } from '../../sync/records/types.js';
import { digestOf, previewBranch } from '../project/branches/preview.js';
import { findUndoOfMerge } from '../project/branches/undone-merge.js';
import type { Project } from '../project/project.js';
import { reviewOf } from './review.js';
import type { BranchReview, UndoneMerge } from './review-types.js';
import { currentValue } from './state.js';

export async function reviewBranch(
  project: Project,
  name: string,
  options: { offline?: boolean },
): Promise<BranchReview> {
  const preview = await previewBranch(project, name, options);
  const { into, other, before, after, changes, conflicts, renamed } = preview;
  // Ours is the current branch, unless the merge has swapped the sides to keep main's ids.
  const branchesOf = (conflict: StoredConflict): Record<Side, string> =>
    sameValue(currentValue(before, before, conflict), conflict.theirs) && renamed.length > 0
      ? { ours: name, theirs: into }
      : { ours: into, theirs: name };
  const review = (conflict: StoredConflict, branches: Record<Side, string>): BranchReview['conflicts'][number] => ({
    ...reviewOf(after, conflict),
    branches,
  });
  // Those that the branch met in its own syncs come along.
  const known = new Set([...listConflicts(before), ...conflicts].map(({ id }) => id));
  const carried = unreviewedConflicts(after).filter(({ id }) => !known.has(id));
  return {
    name,
    into,
    changes: changes.map(describeChange),
    conflicts: [
      ...conflicts.map((stored) => wholeConflict(after, stored)).map((raised) => review(raised, branchesOf(raised))),
      ...carried.map((stored) => review(wholeConflict(after, stored), { ours: name, theirs: name })),
    ],
    renamed,
    digest: digestOf(preview),
    undone: undoneMerge(project, name, other),
  };
}

function undoneMerge({ store }: Project, name: string, other: string | undefined): UndoneMerge | undefined {
  const undo = findUndoOfMerge(store, name, other);
  if (!undo) return undefined;
  const changes = listChanges(diffTrees(store.treeAt(undo.oid), store.treeAt(undo.parents[0]))).map(describeChange);
  if (changes.length === 0) return undefined;
  return { commit: undo.oid, author: undo.author.name, date: isoTime(undo.author.when), changes };
}
