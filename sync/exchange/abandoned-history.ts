// When this clone follows one remote's rewrite, the other remotes still have the old history. A merge with one of them
// would publish that again, with any secret that was purged from it. So a person decides.
import { join } from 'node:path';
import { LedgerError } from '../../merge/error.js';
import { addToList, readList } from '../disk/files.js';
import { isAncestor } from '../git/commits.js';
import { readRef } from '../git/refs.js';
import type { Remote, Store } from '../store/store.js';
import { otherMarks } from './integrate/shared-commits.js';

/** Call it before the branch moves to the rewritten history of `followed`. */
export function noteAbandonedHistory(store: Store, followed: Remote): void {
  addToList(pathOf(store), otherMarks(store, followed));
}

/** The commit that we last synced with there, if the remote still has it and we have left it. */
export function abandonedCommitOn(store: Store, remote: Remote, tip: string | undefined): string | undefined {
  const { repo } = store;
  const [synced, ours] = [readRef(repo, remote.syncedRef), store.tip()];
  if (synced === undefined || ours === undefined || tip === undefined) return undefined;
  const isAbandoned = readList(pathOf(store)).includes(synced) && !isAncestor(repo, synced, ours);
  return isAbandoned && isAncestor(repo, synced, tip) ? synced : undefined;
}

export function refuseAbandonedHistory(store: Store, remote: Remote, tip: string | undefined): void {
  if (abandonedCommitOn(store, remote, tip) === undefined) return;
  throw new LedgerError(
    'REMOTE_REWRITTEN',
    `${remote.name} still has the history of ${store.branch} from before another remote was rewritten.`,
    'Nothing was changed. `sl recover --force-push` gives it the new history, and `sl recover --merge` keeps both.',
    { records: [], left_behind: true },
  );
}

function pathOf({ repo }: Store): string {
  return join(repo.stateDir, 'left-history.json');
}
