import { join, relative } from 'node:path';
import { listFolder, statOf } from '../../sync/disk/files.js';
import { clearStaleLock, readRef } from '../../sync/git/refs.js';
import { WORKTREE_NAME } from '../../sync/git/repository.js';
import type { Project } from '../project.js';
import { fault, note, orOk, RUN_FIX, type Symptom } from './check.js';

const STALE_AFTER = 1000;

export function checkLocks({ ledger, repo }: Project): Symptom[] {
  const remote = ledger.remote();
  const adminFolder = join('worktrees', WORKTREE_NAME);
  const names = [ledger.ref, remote?.trackingRef, remote?.syncedRef].flatMap((ref) =>
    ref === undefined ? [] : `${ref}.lock`,
  );
  const locks = [
    ...names,
    ...listFolder(join(repo.commonDir, adminFolder))
      .filter((name) => name.endsWith('.lock'))
      .map((name) => join(adminFolder, name)),
  ]
    .map((name) => join(repo.commonDir, name))
    .filter((path) => Date.now() - Number(statOf(path)?.mtimeMs ?? Infinity) > STALE_AFTER);
  const symptoms = locks.map((path) =>
    fault('locks', `A killed git left the stale lock ${relative(repo.root, path)}.`, RUN_FIX, () =>
      clearStaleLock(path),
    ),
  );
  return orOk('locks', symptoms, 'No stale locks.');
}

/** Any command would put these right by itself, so they are looked at before one runs. */
export function checkLedger({ ledger, repo }: Project): Symptom[] {
  const tip = readRef(repo, ledger.ref);
  const worktree = ledger.openWorktree();
  const open = (): Promise<void> => ledger.locked(() => undefined, { purpose: 'read', isQuietAboutBadLines: true });
  if (tip === undefined) {
    if ((worktree.head ?? worktree.manifest) === undefined)
      return [note('refs', 'This clone has no ledger yet.', 'Run `sl init`.')];
    return [
      fault(
        'refs',
        `The branch ${ledger.branch} is missing. The hidden worktree remembers its last commit.`,
        RUN_FIX,
        open,
      ),
    ];
  }
  const isSound = worktree.shows(ledger.branch, tip) && worktree.damagedPaths().length === 0;
  const trouble = worktree.isAttached ? 'does not match the branch' : 'is missing, or belongs to another repository';
  return [
    { check: 'refs', level: 'ok', message: `The ledger is on ${ledger.branch}, at ${tip.slice(0, 8)}.` },
    ...orOk(
      'worktree',
      isSound ? [] : [fault('worktree', `The hidden worktree ${trouble}. No data depends on it.`, RUN_FIX, open)],
      'The hidden worktree matches the branch.',
    ),
  ];
}
