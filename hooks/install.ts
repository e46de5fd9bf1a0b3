// hooks/ makes git sync the ledger by itself. This file installs and removes the hooks, and run.ts does their work.
import { join } from 'node:path';
import { LedgerError } from '../merge/error.js';
import { readText, replaceFile, statOf } from '../sync/disk/files.js';
import { addToBlock, escapePattern } from '../sync/disk/marked-block.js';
import { makeFolder } from '../sync/disk/sharing.js';
import type { GitConfig } from '../sync/git/config.js';
import type { Repository } from '../sync/git/repository.js';
import { findEarlier, isOurs, keepEarlier, keptFolder, removeKeptFolder, restoreEarlier } from './earlier.js';
import {
  callsUs,
  findManager,
  hooksFolder,
  isExecutable,
  managedFile,
  managedStatus,
  pathInCheckout,
} from './managers.js';
import { hasMergeDriver, installMergeDriver, removeMergeDriver } from './merge-driver.js';
import { hookScript } from './script.js';
import { type HookName, HOOKS, type HooksStatus, type HookStatus, type Program } from './types.js';

export function hooksStatus(repo: Repository, program: Program): HooksStatus {
  return { ...statusIn(hooksFolder(repo), repo, program), merge_driver: hasMergeDriver(repo, program) };
}

/** The hooks that git would not run. For `sl status`, so it usually starts no process. */
export function missingHooks(repo: Repository, program: Program, config: GitConfig): HookName[] {
  const { hooks } = statusIn(hooksFolder(repo, config), repo, program);
  return hooks.filter(({ state }) => state === 'missing' || state === 'manual').map(({ hook }) => hook);
}

function statusIn(folder: string, repo: Repository, program: Program): Omit<HooksStatus, 'merge_driver'> {
  const managers = HOOKS.map((hook) => findManager(repo, folder, hook));
  const hooks = HOOKS.map((hook, index): HookStatus => {
    const manager = managers[index];
    return manager === undefined ? ownStatus(folder, hook, program) : managedStatus(repo, folder, hook, manager);
  });
  return { folder, manager: managers.find(Boolean) ?? null, hooks };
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
  makeFolder(repo.stateDir);
  const wanted = hooks.filter(({ state }) => state === 'missing' || state === 'outdated');
  // All move first, since one may be a link to another.
  for (const { hook } of wanted) keepEarlier(folder, hook);
  for (const { hook } of wanted) installHook(repo, folder, hook, program);
  installMergeDriver(repo, program, exportPatterns);
  return hooksStatus(repo, program);
}

export function uninstallHooks(repo: Repository, program: Program): HooksStatus {
  const folder = hooksFolder(repo);
  for (const hook of HOOKS) restoreEarlier(folder, hook);
  removeKeptFolder(folder);
  removeMergeDriver(repo);
  return hooksStatus(repo, program);
}

/** The managers' files in which someone has added our call. */
export function stillCalling(repo: Repository): string[] {
  const folder = hooksFolder(repo);
  const files = HOOKS.flatMap((hook) => {
    const file = managedFile(repo, folder, hook, findManager(repo, folder, hook) ?? 'tracked');
    return callsUs(file, hook) && !isOurs(file) ? file : [];
  });
  return [...new Set(files)];
}

function installHook(repo: Repository, folder: string, hook: HookName, program: Program): void {
  const path = join(folder, hook);
  replaceFile(path, wantedScript(folder, hook, program), { mode: 0o755 });
  const inCheckout = [path, keptFolder(folder)].flatMap((own) => pathInCheckout(repo, own) ?? []);
  if (inCheckout.length > 0)
    addToBlock(
      join(repo.commonDir, 'info', 'exclude'),
      inCheckout.map((own) => `/${escapePattern(own)}`),
    );
}

function ownStatus(folder: string, hook: HookName, program: Program): HookStatus {
  const path = join(folder, hook);
  const chained = findEarlier(folder, hook) !== undefined;
  if (!isOurs(path)) return { hook, state: 'missing', path, chained };
  const isCurrent = isExecutable(path) && readText(path) === wantedScript(folder, hook, program);
  return { hook, state: isCurrent ? 'installed' : 'outdated', path, chained };
}

function wantedScript(folder: string, hook: HookName, program: Program): string {
  return hookScript(hook, program, readText(join(keptFolder(folder), hook)));
}
