import { textOf } from '../../../../../merge/codec/json.js';
import { defineCommand } from '../../../command.js';
import { scopeOf, type ScopeOptions, SETTING_KEY, SETTING_SCOPES } from './options.js';
import { escapeLine } from '../../../terminal/text.js';

export default defineCommand<[string, string], ScopeOptions>({
  summary: 'Change a setting',
  details: "Without a flag it goes to .specledger/config.yaml, which the team shares. The file's comments stay.",
  args: [SETTING_KEY, ['<value>', 'its new value']],
  options: SETTING_SCOPES,
  examples: ['sl config set conflict.strategy manual', 'sl config set --local external_projects.api ../api'],
  async run(cli, [key, value], options) {
    const { setting, file } = await cli.call('config.set', { key, value, scope: scopeOf(options) });
    return {
      json: setting,
      text: () => escapeLine(`Set ${key} to ${textOf(setting.value)} in ${file}.`),
    };
  },
});
