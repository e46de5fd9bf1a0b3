import { pullMemory } from '../../../memory/pull.js';
import { defineCommand } from '../../command.js';
import { counted, lines } from '../../terminal/text.js';

export default defineCommand({
  summary: "Fetch teammates' entries and render the cache, without pushing",
  async run(cli) {
    const result = await pullMemory(await cli.open());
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
