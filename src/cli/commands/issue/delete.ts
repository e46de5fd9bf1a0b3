import { named } from '../../../text/name-in-hints.js';
import { defineCommand } from '../../command.js';
import { ISSUE_IDS } from '../../issue-options.js';
import { lines, style } from '../../terminal/text.js';
import { confirm, oneOrAll } from '../../views/records.js';

export default defineCommand<[string[]]>({
  summary: 'Delete issues, with the links to them',
  details: 'It does not ask. `sl restore ID` brings one back.',
  args: [ISSUE_IDS],
  async run(cli, [ids]) {
    const issues = await cli.call('issues.delete', { ids });
    return {
      json: oneOrAll(ids, issues),
      text: () => lines(confirm('Deleted', issues), style.dim(named('`sl restore ID` brings one back.'))),
    };
  },
});
