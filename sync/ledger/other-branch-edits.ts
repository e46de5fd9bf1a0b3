import { backUp } from '../exports/backup.js';
import type { ChangedExport } from '../exports/scan.js';
import type { ExportState } from '../exports/state.js';
import { takeIn } from '../exports/take-in.js';
import type { Tree } from '../records/tree.js';
import { PreviewBranch } from '../store/preview-branch.js';
import { StoredBranch } from '../store/stored-branch.js';
import type { ExportOwners } from './export-owners.js';

/** Takes each file that was saved from another data branch's export into that branch. Returns the other files. */
export function takeInForOtherBranches(owners: ExportOwners, tree: Tree, changed: ChangedExport[]): ChangedExport[] {
  const { state } = owners;
  const byOwner = new Map<string, ChangedExport[]>();
  for (const file of changed) {
    const owner = owners.ownerOf(file, tree);
    byOwner.set(owner, [...(byOwner.get(owner) ?? []), file]);
  }
  for (const [owner, files] of byOwner) {
    if (owner === state.store.branch) continue;
    owners.noteSaves(owner, files, () => takeInFor(owner, state, files));
    state.store.follow(tree);
  }
  return byOwner.get(state.store.branch) ?? [];
}

function takeInFor(owner: string, state: ExportState, files: ChangedExport[]): void {
  const store = state.store.with({ branch: owner });
  const tell = ({ shownAs }: ChangedExport, outcome: string, hint: string): void => {
    const message = `${shownAs} was saved from a copy of the data branch ${store.dataBranch}, ${outcome}`;
    store.notify({ level: 'warning', message, hint });
  };
  if (store.tip() === undefined) {
    for (const file of files) {
      const backup = state.isInMemory ? '' : ` A backup is in ${backUp(store.repo, file.path, file.bytes)}.`;
      state.remember(file, { isFromOutside: true });
      tell(file, `which is deleted. Nothing was taken in.${backup}`, 'Open the file again before you edit it.');
    }
    return;
  }
  const worktree = store.openWorktree();
  const branch = state.isInMemory ? new PreviewBranch(store, worktree) : new StoredBranch(store, worktree);
  branch.open();
  const target = { store, state, tip: branch.head.commit, currentTree: () => branch.head.tree };
  takeIn({ ...target, commit: (planned) => branch.commit(planned) }, files);
  const hint = `This checkout is on ${state.store.dataBranch}. Open the file again to edit that.`;
  for (const file of files) tell(file, 'so its edits went there.', hint);
}
