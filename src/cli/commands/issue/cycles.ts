import type { Cycle } from '../../../model/issue-types.js';
import { named } from '../../../text/name-in-hints.js';
import { defineCommand } from '../../command.js';
import { escapeLine, lines } from '../../terminal/text.js';

export default defineCommand({
  summary: 'Find cycles of blockers or parents, which edits by hand can make',
  options: [['--all', 'every spec, which is the default here']],
  async run(cli) {
    const cycles = await cli.call('issues.cycles', {});
    const describe = ({ type, ids }: Cycle): string =>
      escapeLine(named(`${ids.join(' → ')}  (break it with \`sl issue unlink ${ids[0]} ${type} ${ids[1]}\`)`));
    return { json: cycles, text: () => lines(cycles.map(describe)) || 'No cycles.' };
  },
});
