import { removeTree } from '../../../sync/disk/files.js';
import { SeenVersions } from '../../../sync/exports/seen-versions.js';
import { readRef, updateRefs } from '../../../sync/git/refs.js';
import type { Store } from '../../../sync/store/store.js';

/** Removes this clone's notes on a data branch, so that a later one with its name starts afresh. Never call it for main. */
export function forgetBranch(store: Store): void {
  const { repo, gitConfig } = store;
  removeTree(store.branchDir);
  new SeenVersions(store).forget();
  const marks = gitConfig.remotes.map((name) => store.remoteNamed(name).syncedRef);
  const updates = marks.filter((ref) => readRef(repo, ref) !== undefined).map((ref) => ({ ref, to: undefined }));
  updateRefs(repo, updates, 'forget a data branch');
}
