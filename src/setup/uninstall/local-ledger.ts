import { addTo } from '../../../merge/multimap.js';
import { hasCommit } from '../../../sync/git/objects.js';
import { git } from '../../../sync/git/runner.js';
import { FORMAT_PATH } from '../../../sync/records/format.js';
import { gitBranchOf, tipsUnder, usedDataBranches } from '../../../sync/store/data-branches.js';
import type { Store } from '../../../sync/store/store.js';

export interface LocalLedger {
  /** The git branches. One with such a name that holds no ledger is the user's. */
  branches: string[];
  /** By data branch: its tip, then our last commit on it. Git may have moved or deleted the branch since that one. */
  tips: Map<string, string[]>;
}

export function findLocalLedger(store: Store): LocalLedger {
  const { repo, mainBranch } = store;
  const last = usedDataBranches(store).flatMap((name) => {
    const worktree = store.onDataBranch(name).openWorktree();
    const commit = worktree.head ?? worktree.manifest?.commit;
    return commit !== undefined && hasCommit(repo, commit) ? [[name, commit] as const] : [];
  });
  const isLedger = (tip: string): boolean =>
    last.some(([, commit]) => commit === tip) ||
    git(repo, ['cat-file', '-e', `${tip}:${FORMAT_PATH}`], { allow: [1, 128] }).status === 0;
  const held = [...tipsUnder(store, 'refs/heads/')].filter(([, tip]) => isLedger(tip));
  const tips = new Map<string, string[]>();
  for (const [name, commit] of [...held, ...last]) addTo(tips, name, commit);
  return { branches: held.map(([name]) => gitBranchOf(mainBranch, name)), tips };
}
