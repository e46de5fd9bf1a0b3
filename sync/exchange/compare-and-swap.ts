import type { Store } from '../store/store.js';
import { commitMessage, writeCommits } from '../store/commit-writer.js';
import { Draft, type Written } from '../records/draft.js';
import { withHostFile } from '../records/host-file.js';
import { withTrailers, writeTrailer } from '../store/versions/sources.js';
import { newWriteId, noteWrite } from '../store/write-journal.js';
import type { Head } from '../records/tree.js';

/**
 * A write that stands only if the remote takes it on the very state that it was decided on, such as a claim.
 * It runs again after each lost race, and says what it did.
 */
export type ConditionalWrite = (draft: Draft) => Omit<Written<unknown>, 'value'>;

/** The commit is on no local branch until the remote has it, so one that loses leaves no trace. */
export function proposeCommit(store: Store, parent: Head, write: ConditionalWrite): Head {
  const draft = new Draft(parent.tree);
  const { subject, isAutomatic } = write(draft);
  const ids = isAutomatic || draft.isEmpty ? [] : [newWriteId()];
  // Noted before the push, since the remote may take it and its answer be lost.
  for (const id of ids) noteWrite(store, id, 'conditional');
  // Without the attempt's id, two racers with one name could make the very same commit, and both would win.
  const message = withTrailers(commitMessage(subject, `Attempt: ${crypto.randomUUID()}`), ids.map(writeTrailer));
  return writeCommits(store, parent, [{ tree: withHostFile(parent.tree, draft.toTree()), message }]);
}
