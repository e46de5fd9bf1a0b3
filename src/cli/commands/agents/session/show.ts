import { stringsOf } from '../../../../../merge/codec/json.js';
import { defineCommand } from '../../../command.js';
import { style } from '../../../terminal/style.js';
import { escapeBlock, escapeLine, lines, shortTime } from '../../../terminal/text.js';
import { confirm } from '../../../views/records.js';

export default defineCommand<[string]>({
  summary: "Show a session's summary",
  args: [['<id>', "the session's id, or any unique start of it"]],
  async run(cli, [id]) {
    const session = await cli.call('sessions.get', { id });
    const facts = [
      shortTime(session.created_at),
      session.author,
      session.branch,
      ...stringsOf(session.tags).map((tag) => `#${tag}`),
    ]
      .map(escapeLine)
      .join('  ');
    return {
      json: session,
      text: () => lines(confirm('Session', [session]), style.dim(facts), '', escapeBlock(session.summary)),
    };
  },
});
