import { join } from 'node:path';
import { findEarlier, isOurs, removeKeptFolder, restoreEarlier } from '../../../hooks/earlier.js';
import { stillCalling } from '../../../hooks/install.js';
import { hooksFolder, isHooksFolderShared, pathInCheckout } from '../../../hooks/managers.js';
import { hasAnyMergeDriver, removeMergeDriver } from '../../../hooks/merge-driver.js';
import { type HookName, HOOKS } from '../../../hooks/types.js';
import { statOf } from '../../../sync/disk/files.js';
import { trackedPaths } from '../../../sync/exports/git-versions.js';
import type { Repository } from '../../../sync/git/repository.js';
import { nameOf, type Part } from './part.js';

const COMES_BACK = 'Until then, a pull or a push sets this clone up again.';

/** A relative `core.hooksPath` gives each checkout its own folder, and it may have been set after we installed. */
export function findHooks(repo: Repository, checkouts: readonly Repository[]): Part[] {
  const folders = new Map(checkouts.map((checkout) => [hooksFolder(checkout), checkout]));
  folders.set(join(repo.commonDir, 'hooks'), repo);
  const hint = `Remove the line that calls sl. ${COMES_BACK}`;
  const driver: Part = {
    found: hasAnyMergeDriver(repo) ? [{ kind: 'merge-driver', name: 'merge.specledger' }] : [],
    left: stillCalling(repo).map((path) => ({ name: nameOf(repo, path), hint })),
    remove: () => removeMergeDriver(repo),
  };
  return [...[...folders].map(([folder, checkout]) => hooksIn(repo, checkout, folder)), driver];
}

function hooksIn(repo: Repository, checkout: Repository, folder: string): Part {
  const ours = HOOKS.filter((hook) => isOurs(join(folder, hook)));
  const nameOfHook = (hook: HookName): string => nameOf(repo, join(folder, hook));
  if (ours.length > 0 && isHooksFolderShared(checkout, folder)) {
    const hint = `Other repositories use these hooks too. \`sl hooks uninstall\` removes them for all. ${COMES_BACK}`;
    return { found: [], left: [{ name: folder, hint }], remove: () => undefined };
  }
  const isTracked = (hook: HookName): boolean =>
    trackedPaths(checkout, [pathInCheckout(checkout, join(folder, hook)) ?? []].flat()).length > 0;
  const tracked = ours.filter(isTracked);
  // Another installer has put its hook where ours was, and so where the earlier one belongs.
  const displaced = HOOKS.flatMap((hook) =>
    statOf(join(folder, hook)) && !ours.includes(hook) ? (findEarlier(folder, hook) ?? []) : [],
  );
  return {
    found: ours.filter((hook) => !tracked.includes(hook)).map((hook) => ({ kind: 'hook', name: nameOfHook(hook) })),
    left: [
      ...tracked.map((hook) => ({
        name: nameOfHook(hook),
        hint: `Git tracks it, so remove it in a commit. ${COMES_BACK}`,
      })),
      ...displaced.map((path) => ({
        name: nameOf(repo, path),
        hint: 'This is your earlier hook. Another now has its place.',
      })),
    ],
    remove() {
      for (const hook of HOOKS) if (!tracked.includes(hook)) restoreEarlier(folder, hook);
      if (tracked.length === 0) removeKeptFolder(folder);
    },
  };
}
