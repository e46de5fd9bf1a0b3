import { defineCommand } from '../../../command.js';
import { scopeOf, type ScopeOptions, SETTING_KEY, SETTING_SCOPES } from './options.js';
import { escapeLine } from '../../../terminal/text.js';

export default defineCommand<[string], ScopeOptions>({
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
