import { textOf } from '../../../../merge/codec/json.js';
import type { SettingScope } from '../../../config/types.js';
import { defineCommand, type OptionSpec } from '../../command.js';
import { oneOf } from '../../options.js';
import { renderTable } from '../../terminal/table.js';
import { escapeBlock, escapeLine } from '../../terminal/text.js';

interface ScopeOptions {
  global?: boolean;
  local?: boolean;
}

const SETTING_KEY = ['<key>', 'a setting, such as sync.branch'] as const;

const SETTING_SCOPES: readonly OptionSpec[] = [
  ['--global', 'your own file, for every repository'],
  ['--local', "this clone's file, in the git folder"],
];

function scopeOf({ global, local }: ScopeOptions): SettingScope | undefined {
  return oneOf({ global, local });
}

export const getCommand = defineCommand<[string], ScopeOptions>({
  summary: "Print a setting's value",
  args: [SETTING_KEY],
  options: SETTING_SCOPES,
  run: (cli, [key], options) =>
    cli.report('config.get', { key, scope: scopeOf(options) }, (setting) => escapeBlock(setting.value)),
});

export const setCommand = defineCommand<[string, string], ScopeOptions>({
  summary: 'Change a setting',
  details:
    "Without a flag it goes to .specledger/config.yaml, which the team shares. A token stays in this clone. The file's comments stay.",
  args: [SETTING_KEY, ['<value>', 'its new value']],
  options: SETTING_SCOPES,
  examples: ['sl config set conflict.strategy manual', 'sl config set --local external_projects.api ../api'],
  async run(cli, [key, value], options) {
    const { setting, file } = await cli.call('config.set', { key, value, scope: scopeOf(options) });
    return { json: setting, text: () => escapeLine(`Set ${key} to ${textOf(setting.value)} in ${file}.`) };
  },
});

export const unsetCommand = defineCommand<[string], ScopeOptions>({
  summary: 'Remove a setting from its file',
  args: [SETTING_KEY],
  options: SETTING_SCOPES,
  async run(cli, [key], options) {
    const { removed, file } = await cli.call('config.unset', { key, scope: scopeOf(options) });
    return {
      json: { key, removed },
      text: () => escapeLine(`${key} ${removed ? 'is removed from' : 'was not set in'} ${file}.`),
    };
  },
});

export const listCommand = defineCommand<[], ScopeOptions>({
  summary: 'List the settings, each with where it comes from',
  options: SETTING_SCOPES,
  run: (cli, _, options) =>
    cli.report('config.list', { scope: scopeOf(options) }, (settings) => {
      if (settings.length === 0) return 'Nothing is set there.';
      const rows = settings.map(({ key, value, source }) => [key, value, source]);
      return renderTable([{ heading: 'KEY', isFixed: true }, 'VALUE', 'SOURCE'], rows);
    }),
});
