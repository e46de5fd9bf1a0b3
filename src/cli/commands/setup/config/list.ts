import { defineCommand } from '../../../command.js';
import { scopeOf, type ScopeOptions, SETTING_SCOPES } from './options.js';
import { renderTable } from '../../../terminal/table.js';

export default defineCommand<[], ScopeOptions>({
  summary: 'List the settings, each with where it comes from',
  options: SETTING_SCOPES,
  async run(cli, _, options) {
    const settings = await cli.call('config.list', { scope: scopeOf(options) });
    const rows = settings.map(({ key, value, source }) => [key, value, source]);
    return {
      json: settings,
      text: () =>
        rows.length === 0
          ? 'Nothing is set there.'
          : renderTable([{ heading: 'KEY', isFixed: true }, 'VALUE', 'SOURCE'], rows),
    };
  },
});
