import { getSetting } from '../../../config/edit.js';
import { defineCommand } from '../../command.js';
import { type ScopeOptions, SETTING_KEY, SETTING_SCOPES, settingsToShow } from '../../config-options.js';
import { escapeBlock } from '../../terminal/text.js';

export default defineCommand<[string], ScopeOptions>({
  summary: "Print a setting's value",
  args: [SETTING_KEY],
  options: SETTING_SCOPES,
  async run(cli, [key], options) {
    const setting = getSetting((await settingsToShow(cli, options)).loaded, key);
    return { json: setting, text: () => escapeBlock(setting.value) };
  },
});
