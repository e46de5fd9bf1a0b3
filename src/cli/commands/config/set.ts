import { textOf } from '../../../../merge/codec/json.js';
import { checkBranchChoice } from '../../../../sync/store/branch-choice.js';
import { getSetting, setSetting } from '../../../config/edit.js';
import { settingsFile } from '../../../config/load.js';
import { defineCommand } from '../../command.js';
import { scopeOf, type ScopeOptions, SETTING_KEY, SETTING_SCOPES, settingsToShow } from '../../config-options.js';
import { escapeLine } from '../../terminal/text.js';

export default defineCommand<[string, string], ScopeOptions>({
  summary: 'Change a setting',
  details: "Without a flag it goes to .specledger/config.yaml, which the team shares. The file's comments stay.",
  args: [SETTING_KEY, ['<value>', 'its new value']],
  options: SETTING_SCOPES,
  examples: ['sl config set conflict.strategy manual', 'sl config set --local external_projects.api ../api'],
  async run(cli, [key, value], options) {
    const repo = cli.findRepository();
    const scope = scopeOf(options) ?? 'project';
    if (key === 'sync.branch' && repo) checkBranchChoice(repo, value.trim());
    const setting = setSetting(repo, scope, key, value);
    const { source } = getSetting((await settingsToShow(cli, {})).loaded, key);
    if (source !== scope)
      cli.notify({ level: 'warning', message: `The ${source} value of ${key} still wins over this one.` });
    return {
      json: setting,
      text: () => escapeLine(`Set ${key} to ${textOf(setting.value)} in ${settingsFile(scope, repo)}.`),
    };
  },
});
