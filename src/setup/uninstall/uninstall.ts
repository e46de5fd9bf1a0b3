// `sl uninstall` takes the ledger out of one clone: docs/leaving.md. It opens no transaction, which would put it back.
import { join } from 'node:path';
import { LedgerError } from '../../../merge/error.js';
import { isReadOnlyError, statOf } from '../../../sync/disk/files.js';
import type { Release } from '../../../sync/disk/flock.js';
import { acquireLock } from '../../../sync/disk/lock.js';
import { syncLock } from '../../../sync/exchange/sync-lock.js';
import { otherCheckouts } from '../../../sync/git/other-checkouts.js';
import { MEND_THE_CLONE } from '../../../sync/git/runner.js';
import { readOnlyError } from '../../../sync/ledger/clone-lock.js';
import { listLines } from '../../../sync/records/tree-diff.js';
import { describeDamage, findDamage } from '../../../sync/store/damage.js';
import type { Store } from '../../../sync/store/store.js';
import { upkeepLock } from '../../../sync/store/upkeep/run.js';
import { findExports } from './exports.js';
import { findFolders, findIgnoreRules, findRefs } from './git-folder.js';
import { findHooks } from './hooks.js';
import { findLocalLedger } from './local-ledger.js';
import type { Part } from './part.js';
import { findTeamFiles } from './team-files.js';
import type { Removed, UninstallOptions, UninstallResult } from './types.js';
import { findPublished, refuseUnpublished } from './unpublished.js';

// Packing a long history takes a while.
const LEAST_LOCK_WAIT = 60_000;

const WORDS: Record<Removed['kind'], string> = {
  hook: 'the hooks; your earlier ones come back',
  'merge-driver': 'the merge driver',
  export: 'the exports that git does not track',
  page: 'the pages rendered from memory',
  'ignore-rules': 'our lines in info/exclude',
  ref: 'the local branches and refs of the ledger, with their backups',
  folder: "the hidden worktree, and this clone's settings, tokens and caches",
};

export async function uninstall(store: Store, { confirmed, force }: UninstallOptions): Promise<UninstallResult> {
  const others = await Promise.all(otherCheckouts(store.repo).map((repo) => store.inCheckout(repo)));
  const checkouts = [store, ...others];
  if (!force) refuseDamaged(store);
  // A fetch would make our folder again in a clone that has been uninstalled.
  const toFetch = statOf(store.repo.stateDir) ? findLocalLedger(store).tips.keys() : [];
  const published = force ? undefined : await findPublished(store, toFetch);
  const plan = resultOf(store, findParts(store, checkouts, published));
  if (plan.removed.length === 0) return plan;
  if (!confirmed) throw confirmationNeeded(plan);
  return whileNothingRuns(store, () => {
    const parts = findParts(store, checkouts, published);
    for (const part of parts) part.remove();
    return resultOf(store, parts);
  });
}

/**
 * In the order of their removal, from which a second run can go on after a kill. Hooks go first, since they would set
 * the clone up again, and exports go while the ledger still vouches for them. With `published`, other work stops it.
 */
function findParts(store: Store, checkouts: readonly Store[], published: readonly string[] | undefined): Part[] {
  const { repo } = store;
  const { branches, tips } = findLocalLedger(store);
  // With no ledger, such files are SpecLedger's own, or all that is left of one.
  const withExports = tips.size > 0 ? checkouts.filter((checkout) => checkout.repo.checkout !== undefined) : [];
  const repos = checkouts.map((checkout) => checkout.repo);
  const parts = [
    ...findHooks(repo, repos),
    ...withExports.map((checkout) => findExports(repo, checkout)),
    findIgnoreRules(repo),
    findRefs(repo, branches),
    findFolders(repo),
  ];
  if (published && parts.some(({ found }) => found.length > 0)) refuseUnpublished(store, withExports, tips, published);
  return parts;
}

/** The user's git would go on failing, and the copies that a repair needs would be gone. */
function refuseDamaged(store: Store): void {
  const message = describeDamage(findDamage(store));
  if (message !== undefined) throw new LedgerError('GIT_FAILED', message, MEND_THE_CLONE);
}

function resultOf({ repo }: Store, parts: readonly Part[]): UninstallResult {
  return {
    removed: parts.flatMap(({ found }) => found),
    left: [...parts.flatMap(({ left }) => left), ...findTeamFiles(repo)],
  };
}

function confirmationNeeded({ removed }: UninstallResult): LedgerError {
  const kinds = [...new Set(removed.map(({ kind }) => kind))];
  const message = `This leaves the remote as it is, and removes from this clone:${listLines(kinds, (kind) => WORDS[kind])}`;
  return new LedgerError('CONFIRMATION_NEEDED', message, 'Nothing was removed. Add --yes to go on.', { removed });
}

/** Waits for a sync, for upkeep and for a write. A sync takes the first of these locks and then the last, as we do. */
async function whileNothingRuns<T>(store: Store, work: () => T): Promise<T> {
  const { repo, options } = store;
  const releases: Release[] = [];
  try {
    for (const lock of [syncLock(repo), upkeepLock(repo), join(repo.stateDir, 'lock')]) {
      const release = await acquireLock(lock, Math.max(options.timeoutMs, LEAST_LOCK_WAIT)).catch((error: unknown) => {
        throw isReadOnlyError(error) ? readOnlyError(store) : error;
      });
      releases.push(release);
    }
    return work();
  } finally {
    for (const release of releases) release();
  }
}
