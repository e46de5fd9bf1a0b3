import { defineCommand } from '../../../command.js';
import { scopeOf, type ScopeOptions, SETTING_KEY, SETTING_SCOPES } from './options.js';
import { escapeBlock } from '../../../terminal/text.js';

export default defineCommand<[string], ScopeOptions>({
  summary: "Print a setting's value",
  args: [SETTING_KEY],
  options: SETTING_SCOPES,
  async run(cli, [key], options) {
    const setting = await cli.call('config.get', { key, scope: scopeOf(options) });
    return { json: setting, text: () => escapeBlock(setting.value) };
  },
});
