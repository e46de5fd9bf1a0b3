import { mergeBases } from '../git/commits.js';
import { readRef } from '../git/refs.js';
import { MAIN } from './data-branches.js';
import type { Remote, Store } from './store.js';

/** For a data branch that the remote lacks: its last commit that the remote has through main. */
export function publishedStart(store: Store, remote: Remote): string | undefined {
  if (store.isMain) return undefined;
  const ours = store.tip();
  const main = readRef(store.repo, store.onDataBranch(MAIN).remoteNamed(remote.name).syncedRef);
  if (ours === undefined || main === undefined) return undefined;
  return mergeBases(store.repo, ours, main)[0];
}
