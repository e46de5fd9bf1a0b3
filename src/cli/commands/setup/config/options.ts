import type { SettingScope } from '../../../../config/types.js';
import type { OptionSpec } from '../../../command.js';
import { oneOf } from '../../../options.js';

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
