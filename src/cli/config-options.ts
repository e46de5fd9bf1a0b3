import type { Repository } from '../../sync/git/repository.js';
import { type LoadedSettings, loadSettings } from '../config/load.js';
import type { SettingScope } from '../config/types.js';
import type { Cli } from './cli.js';
import type { OptionSpec } from './command.js';
import { oneOf } from './options.js';

export interface ScopeOptions {
  global?: boolean;
  local?: boolean;
}

export const SETTING_KEY = ['<key>', 'a setting, such as sync.branch'] as const;

export const SETTING_SCOPES: readonly OptionSpec[] = [
  ['--global', 'your own file, for every repository'],
  ['--local', "this clone's file, in the git folder"],
];

export function scopeOf({ global, local }: ScopeOptions): SettingScope | undefined {
  return oneOf({ global, local });
}

/** Faulty settings only warn here, since this is where they get mended. With a scope, only that file counts. */
export async function settingsToShow(
  cli: Cli,
  options: ScopeOptions,
): Promise<{ repo: Repository | undefined; loaded: LoadedSettings }> {
  const repo = cli.findRepository();
  const all = await cli.settings(repo);
  for (const { message, hint } of [...all.errors, ...all.unknownKeys]) cli.notify({ level: 'warning', message, hint });
  const scope = scopeOf(options);
  return { repo, loaded: scope ? await loadSettings(repo, {}, scope) : all };
}
