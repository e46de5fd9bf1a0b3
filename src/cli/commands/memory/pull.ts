import { defineCommand } from '../../command.js';
import { counted, lines } from '../../terminal/text.js';

export default defineCommand({
  summary: "Fetch teammates' entries and render the cache, without pushing",
  async run(cli) {
    const result = await cli.call('memory.pull', {});
    return {
      json: result,
      text: () =>
        lines(
          `The memory has ${counted(result.entries, 'entry', 'entries')}.`,
          result.files.map((file) => `  ${file}`),
        ),
    };
  },
});
