import { readRef } from '../../../sync/git/refs.js';
import type { Project } from '../../project/project.js';
import { fault, note, ok, RUN_FIX, type Symptom } from './symptom.js';

/** Any command would put these right by itself, so they are looked at before one runs. */
export function checkRefs({ ledger, store, repo }: Project): Symptom[] {
  const tip = readRef(repo, store.ref);
  const worktree = store.openWorktree();
  const open = (): Promise<void> => ledger.locked(() => undefined, { purpose: 'read', isQuietAboutBadLines: true });
  if (tip === undefined) {
    if ((worktree.head ?? worktree.manifest) === undefined)
      return [note('This clone has no ledger yet.', 'Run `sl init`.')];
    const message = `The branch ${store.branch} is missing. The hidden worktree remembers its last commit.`;
    return [fault(message, RUN_FIX, open)];
  }
  const isSound = worktree.shows(store.branch, tip) && worktree.damagedPaths().length === 0;
  const trouble = worktree.isAttached ? 'does not match the branch' : 'is missing, or belongs to another repository';
  const state = isSound
    ? ok('The hidden worktree matches the branch.')
    : fault(`The hidden worktree ${trouble}. No data depends on it.`, RUN_FIX, open);
  return [ok(`The ledger is on ${store.branch}, at ${tip.slice(0, 8)}.`), { ...state, check: 'worktree' }];
}
