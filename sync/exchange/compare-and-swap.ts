import type { Store } from '../store/store.js';
import { commitMessage, writeCommits } from '../store/commit-writer.js';
import { Draft } from '../records/draft.js';
import { withHostFile } from '../records/host-file.js';
import type { Head } from '../records/tree.js';

/**
 * A write that stands only if the remote takes it on the very state that it was decided on, such as a claim.
 * It runs again after each lost race, and returns the subject of its commit.
 */
export type ConditionalWrite = (draft: Draft) => string;

/** The commit is on no local branch until the remote has it, so one that loses leaves no trace. */
export function proposeCommit(store: Store, parent: Head, write: ConditionalWrite): Head {
  const draft = new Draft(parent.tree);
  // Without the attempt's id, two racers with one name could make the very same commit, and both would win.
  const message = commitMessage(write(draft), `Attempt: ${crypto.randomUUID()}`);
  return writeCommits(store, parent, [{ tree: withHostFile(parent.tree, draft.toTree()), message }]);
}
