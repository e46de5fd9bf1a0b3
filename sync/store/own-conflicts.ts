// A conflict that waits holds back only the clone that made it, even if a push by hand has published it.
import { join } from 'node:path';
import { addToList, readList, unlessDiskRefuses } from '../disk/files.js';
import { listRefs } from '../git/ref-listing.js';
import { CONFLICTS } from '../records/bookkeeping.js';
import { waitingConflicts } from '../records/conflicts/conflicts.js';
import type { Tree } from '../records/tree.js';
import type { StoredConflict } from '../records/types.js';
import type { Store } from './store.js';

/** The waiting conflicts that have stopped this clone before, or that no remote has. */
export function ownWaitingConflicts(store: Store, tree: Tree): StoredConflict[] {
  const waiting = waitingConflicts(tree);
  if (waiting.length === 0) return [];
  const own = new Set(readList(pathOf(store)));
  const published = publishedTips(store).map((tip) => store.treeAt(tip));
  return waiting.filter(({ id }) => own.has(id) || !published.some((other) => other.find(CONFLICTS, id)));
}

/** Without the note, a conflict still stops this clone for as long as it is unpublished. */
export function noteOwnConflicts(store: Store, conflicts: readonly StoredConflict[]): void {
  const noted = readList(pathOf(store));
  const added = conflicts.map(({ id }) => id).filter((id) => !noted.includes(id));
  unlessDiskRefuses(() => addToList(pathOf(store), added));
}

function publishedTips({ repo, mainBranch }: Store): string[] {
  const tracking = [`refs/remotes/*/${mainBranch}`, `refs/remotes/*/${mainBranch}--*`];
  // A rewind may have taken away what was published, and a recovery's backup still shows it.
  const patterns = ['synced/', 'fetched/', 'backups/*/synced'].map((name) => `refs/specledger/${name}`);
  return [...new Set(listRefs(repo, [...patterns, ...tracking]).values())];
}

function pathOf({ repo }: Store): string {
  return join(repo.stateDir, 'own-conflicts.json');
}
