// A hook that was there before ours moves from hooks/ to hooks.before-sl/. There it keeps its name, which many hooks
// go by, and its depth, so that `../..` and relative links lead where they did.
import { readlinkSync, realpathSync, renameSync, rmdirSync, statSync, symlinkSync } from 'node:fs';
import { basename, join, normalize, sep } from 'node:path';
import { ifPresent, listFolder, readText, removeFile, statOf } from '../sync/disk/files.js';
import { makeFolder } from '../sync/disk/sharing.js';
import { EARLIER_SUFFIX, MARKER } from './script.js';
import { type HookName, HOOKS } from './types.js';

export function keptFolder(folder: string): string {
  return (ifPresent(() => realpathSync.native(folder)) ?? folder) + EARLIER_SUFFIX;
}

/** We write no links, so a link to one of our hooks is the user's. */
export function isOurs(path: string): boolean {
  return statOf(path)?.isFile() === true && readText(path)?.includes(MARKER) === true;
}

/** Where the earlier hook is, if there is one. Version 0.1.0 kept it as `hooks/pre-push.before-sl`. */
export function findEarlier(folder: string, hook: HookName): string | undefined {
  return [join(folder, hook + EARLIER_SUFFIX), join(keptFolder(folder), hook)].find((path) => statOf(path));
}

/** Makes room for our hook. */
export function keepEarlier(folder: string, hook: HookName): void {
  const path = join(folder, hook);
  const kept = join(keptFolder(folder), hook);
  const aliases = linksTo(folder, hook);
  const sources = [path + EARLIER_SUFFIX, ...(isOurs(path) ? [] : [path])];
  for (const source of sources.filter((candidate) => statOf(candidate))) {
    makeFolder(keptFolder(folder));
    // Another installer has replaced our hook since. Its hook is the one to run now, and the older one is set aside.
    if (statOf(kept)) renameSync(kept, `${kept}${EARLIER_SUFFIX}.${Date.now()}`);
    renameSync(source, kept);
  }
  if (!statOf(kept)) return;
  for (const name of aliases) linkBeside(folder, name, hook);
  // The script links the other files as it runs, but `pre-push -> dispatch` needs its target before that.
  const [target] = statOf(kept)?.isSymbolicLink() ? normalize(readlinkSync(kept)).split(sep) : [];
  if (target && !isHookName(target) && listFolder(folder).includes(target))
    linkBeside(folder, target, linkToNeighbour(folder, target));
}

/** Removes our hook, unless another has replaced it, and puts the earlier one back. */
export function restoreEarlier(folder: string, hook: HookName): void {
  const path = join(folder, hook);
  if (statOf(path) && !isOurs(path)) return;
  const earlier = findEarlier(folder, hook);
  if (earlier === undefined) removeFile(path);
  else renameSync(earlier, path);
}

/** Our links go, and files that the earlier hooks wrote beside themselves move along with them. */
export function removeKeptFolder(folder: string): void {
  const kept = keptFolder(folder);
  const names = listFolder(kept);
  if (!statOf(kept) || names.some(isHookName)) return;
  for (const name of names) {
    const path = join(kept, name);
    const target = statOf(path)?.isSymbolicLink() ? readlinkSync(path) : undefined;
    const isOurLink = target === linkToNeighbour(folder, name) || isHookName(target);
    if (isOurLink) removeFile(path);
    else if (!statOf(join(folder, name))) renameSync(path, join(folder, name));
  }
  if (listFolder(kept).length === 0) rmdirSync(kept);
}

/** Git's other hooks that are links to this one, as `pre-commit -> pre-push` is. */
function linksTo(folder: string, hook: HookName): string[] {
  const inodeOf = (name: string): number | undefined => ifPresent(() => statSync(join(folder, name)).ino);
  const inode = inodeOf(hook);
  if (inode === undefined) return [];
  return listFolder(folder).filter(
    (name) => !isHookName(name) && statOf(join(folder, name))?.isSymbolicLink() && inodeOf(name) === inode,
  );
}

function linkBeside(folder: string, name: string, target: string): void {
  const path = join(keptFolder(folder), name);
  if (!statOf(path)) symlinkSync(target, path);
}

function linkToNeighbour(folder: string, name: string): string {
  return `../${basename(keptFolder(folder), EARLIER_SUFFIX)}/${name}`;
}

function isHookName(name: string | undefined): boolean {
  return HOOKS.some((hook) => hook === name);
}
