import { removeTree } from '../../../sync/disk/files.js';
import { SeenVersions } from '../../../sync/exports/seen-versions.js';
import { readRef, updateRefs } from '../../../sync/git/refs.js';
import type { Store } from '../../../sync/store/store.js';

/** Removes this clone's notes on a draft, so that a later one with its name starts afresh. Never call it for main. */
export function forgetBranch(draft: Store): void {
  const { repo, gitConfig } = draft;
  removeTree(draft.branchDir);
  new SeenVersions(draft).forget();
  const marks = gitConfig.remotes.map((name) => draft.remoteNamed(name).syncedRef);
  const updates = marks.filter((ref) => readRef(repo, ref) !== undefined).map((ref) => ({ ref, to: undefined }));
  updateRefs(repo, updates, 'forget a data branch');
}
