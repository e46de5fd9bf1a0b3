import { mkdirSync, renameSync } from 'node:fs';
import { join, relative } from 'node:path';
import { LedgerError } from '../merge/error.js';
import { readText, removeFile, replaceFile, statOf } from '../sync/disk/files.js';
import { addToBlock, escapePattern } from '../sync/disk/marked-block.js';
import type { Repository } from '../sync/git/repository.js';
import { callsUs, findManager, hooksFolder, instructions, managedFile, pathInCheckout } from './managers.js';
import { hasMergeDriver, installMergeDriver, removeMergeDriver } from './merge-driver.js';
import { hookScript, MARKER, ORIGINAL_SUFFIX } from './script.js';
import { type HookName, HOOKS, type HooksStatus, type HookStatus, type Program } from './types.js';

export function hooksStatus(repo: Repository, program: Program): HooksStatus {
  const folder = hooksFolder(repo);
  const managers = HOOKS.map((hook) => findManager(repo, folder, hook));
  const hooks = HOOKS.map((hook, index): HookStatus => {
    const path = join(folder, hook);
    const manager = managers[index];
    if (manager === undefined)
      return {
        hook,
        state: ownState(path, hook, program),
        path,
        chained: statOf(path + ORIGINAL_SUFFIX) !== undefined,
      };
    const file = managedFile(repo, folder, hook, manager);
    if (callsUs(file, hook)) return { hook, state: 'installed', path: file, chained: false };
    return {
      hook,
      state: 'manual',
      path: file,
      chained: false,
      instructions: instructions(relative(repo.root, file), hook, manager),
    };
  });
  return { folder, manager: managers.find(Boolean) ?? null, hooks, merge_driver: hasMergeDriver(repo, program) };
}

/** Repeatable. `exportPatterns` name the files for the merge driver. */
export function installHooks(repo: Repository, program: Program, exportPatterns: readonly string[]): HooksStatus {
  const { folder, hooks } = hooksStatus(repo, program);
  if (statOf(folder)?.isCharacterDevice() || statOf(folder)?.isFile()) {
    throw new LedgerError(
      'INVALID_SETTING',
      `core.hooksPath is ${folder}, which turns hooks off.`,
      'Unset it, or go without: `sl init --no-hooks`, and `sl sync` by hand.',
    );
  }
  // A shared hooks folder serves other repositories too, and the hooks act only where this folder exists.
  mkdirSync(repo.stateDir, { recursive: true });
  for (const { hook, state, path } of hooks)
    if (state === 'missing' || state === 'outdated') installHook(repo, path, hook, program);
  installMergeDriver(repo, program, exportPatterns);
  return hooksStatus(repo, program);
}

export function uninstallHooks(repo: Repository, program: Program): HooksStatus {
  const folder = hooksFolder(repo);
  for (const path of HOOKS.map((hook) => join(folder, hook))) {
    if (statOf(path) && !isOurs(path)) continue;
    if (statOf(path + ORIGINAL_SUFFIX)) renameSync(path + ORIGINAL_SUFFIX, path);
    else removeFile(path);
  }
  removeMergeDriver(repo);
  return hooksStatus(repo, program);
}

function installHook(repo: Repository, path: string, hook: HookName, program: Program): void {
  const original = path + ORIGINAL_SUFFIX;
  if (statOf(path) && !isOurs(path)) {
    // Another installer has replaced our hook since. Its hook is the one to run now, and the earlier one is kept aside.
    if (statOf(original)) renameSync(original, `${original}.${Date.now()}`);
    renameSync(path, original);
  }
  replaceFile(path, hookScript(hook, program, readText(original)), { mode: 0o755 });
  const inside = pathInCheckout(repo, path);
  if (inside !== undefined)
    addToBlock(join(repo.commonDir, 'info', 'exclude'), [
      `/${escapePattern(inside)}`,
      `/${escapePattern(inside)}${ORIGINAL_SUFFIX}`,
    ]);
}

function ownState(path: string, hook: HookName, program: Program): HookStatus['state'] {
  if (!isOurs(path)) return 'missing';
  const isExecutable = process.platform === 'win32' || (Number(statOf(path)?.mode) & 0o100) !== 0;
  return isExecutable && readText(path) === hookScript(hook, program, readText(path + ORIGINAL_SUFFIX))
    ? 'installed'
    : 'outdated';
}

function isOurs(path: string): boolean {
  return readText(path)?.includes(MARKER) === true;
}
