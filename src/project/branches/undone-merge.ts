// As in git, a merge that was undone still counts as merged, so merging again does not bring its changes back.
import { type Commit, listCommits } from '../../../sync/git/commits.js';
import type { Store } from '../../../sync/store/store.js';
import { commitsBetween } from '../../../sync/store/versions/record-history.js';
import { subjectOf } from '../../../sync/store/versions/sources.js';
import type { Project } from '../project.js';

/** What `sl undo` and `sl revert` put before the subject that they take back. */
const REVERSAL = /(?:Undo|Revert [0-9a-f]+): /gy;

export function mergeSubject(name: string, into: string): string {
  return `Merge the data branch ${name} into ${into}`;
}

/**
 * The newest commit that undid a merge of that data branch, and was not itself reverted.
 * One that `other` has is left out, since it concerns an earlier branch of that name.
 */
export function findUndoOfMerge(store: Store, name: string, other: string | undefined): Commit | undefined {
  const [merge, range] = [mergeSubject(name, store.dataBranch), commitsBetween(other, store.tip())];
  if (range.length === 0) return undefined;
  const undos: Commit[] = [];
  for (const commit of listCommits(store.repo, ['--reverse', '--fixed-strings', `--grep=: ${merge}`, ...range])) {
    // A commit that writes were folded into has a line for each.
    for (const subject of commit.message.split('\n').map(subjectOf)) {
      const reversals = subject.match(REVERSAL) ?? [];
      if (subject !== reversals.join('') + merge) continue;
      if (reversals.length % 2 === 1) undos.push(commit);
      else undos.pop();
    }
  }
  // Reverting a folded commit would take back other writes too.
  return undos.findLast(({ message }) => subjectOf(message).endsWith(merge));
}

export function warnOfUndoneMerge({ store, warn }: Project, name: string, other: string | undefined): void {
  const undo = findUndoOfMerge(store, name, other);
  if (!undo) return;
  warn(
    `An earlier merge of ${name} was undone, and merging again does not bring that back.`,
    `\`sl revert ${undo.oid.slice(0, 8)}\` does.`,
  );
}
