import { checkBranchChoice } from '../../sync/store/branch-choice.js';
import { ownName } from '../config/beads-keys.js';
import { getSetting, listSettings, scopeFor, setSetting, unsetSetting } from '../config/edit.js';
import { type LoadedSettings, loadSettings, settingsFile } from '../config/load.js';
import type { Setting, SettingScope } from '../config/types.js';
import { showIssueFiles } from '../project/visible-issues.js';
import type { Scope } from '../project/scope.js';

export async function get(scope: Scope, key: string, only?: SettingScope): Promise<Setting> {
  return getSetting(await settingsToShow(scope, only), ownName(key));
}

export async function list(scope: Scope, only?: SettingScope): Promise<Setting[]> {
  return listSettings(await settingsToShow(scope, only)).filter(({ source }) => !only || source !== 'default');
}

export async function set(
  scope: Scope,
  name: string,
  value: string,
  wanted?: SettingScope,
): Promise<{ setting: Setting; file: string | undefined }> {
  const key = ownName(name);
  const layer = scopeFor(key, wanted);
  const repo = scope.findRepository();
  if (key === 'sync.branch' && repo) checkBranchChoice(repo, value.trim());
  const setting = setSetting(repo, layer, key, value);
  const { source, value: inForce } = await get(scope, key);
  if (key === 'export.visible' && inForce === true && repo) showIssueFiles(repo);
  if (source !== layer)
    scope.notify({ level: 'warning', message: `The ${source} value of ${key} still wins over this one.` });
  return { setting, file: settingsFile(layer, repo) };
}

export async function unset(
  scope: Scope,
  name: string,
  wanted: SettingScope = 'project',
): Promise<{ removed: boolean; file: string | undefined }> {
  const key = ownName(name);
  const repo = scope.findRepository();
  // A secret that someone put into the shared file by hand goes first.
  const wasAsWanted = unsetSetting(repo, wanted, key);
  const layer = wasAsWanted ? wanted : scopeFor(key, wanted);
  const removed = wasAsWanted || (layer !== wanted && unsetSetting(repo, layer, key));
  const remaining = (await settingsToShow(scope)).explicit.get(key);
  if (remaining) scope.notify({ level: 'info', message: `${key} is still set, by the ${remaining.source} layer.` });
  return { removed, file: settingsFile(layer, repo) };
}

/** Faulty settings only warn here, since this is where they get mended. */
async function settingsToShow(scope: Scope, only?: SettingScope): Promise<LoadedSettings> {
  const repo = scope.findRepository();
  const all = await scope.settings(repo);
  for (const { message, hint } of [...all.errors, ...all.unknownKeys])
    scope.notify({ level: 'warning', message, hint });
  return only ? loadSettings(repo, {}, only) : all;
}
