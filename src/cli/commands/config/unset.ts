import { unsetSetting } from '../../../config/edit.js';
import { settingsFile } from '../../../config/load.js';
import { defineCommand } from '../../command.js';
import { scopeOf, type ScopeOptions, SETTING_KEY, SETTING_SCOPES, settingsToShow } from '../../config-options.js';
import { escapeLine } from '../../terminal/text.js';

export default defineCommand<[string], ScopeOptions>({
  summary: 'Remove a setting from its file',
  args: [SETTING_KEY],
  options: SETTING_SCOPES,
  async run(cli, [key], options) {
    const repo = cli.findRepository();
    const scope = scopeOf(options) ?? 'project';
    const removed = unsetSetting(repo, scope, key);
    const remaining = (await settingsToShow(cli, {})).loaded.explicit.get(key);
    if (remaining) cli.notify({ level: 'info', message: `${key} is still set, by the ${remaining.source} layer.` });
    return {
      json: { key, removed },
      text: () => escapeLine(`${key} ${removed ? 'is removed from' : 'was not set in'} ${settingsFile(scope, repo)}.`),
    };
  },
});
