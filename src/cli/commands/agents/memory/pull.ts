import { defineCommand } from '../../../command.js';
import { counted, lines } from '../../../terminal/text.js';
import { mirrorNews } from '../../../views/mirror.js';

export default defineCommand({
  summary: "Fetch teammates' entries and render the cache, without pushing",
  details: 'With a Supabase mirror, it also merges what was added or edited in the table.',
  async run(cli) {
    const result = await cli.call('memory.pull', {});
    return {
      json: result,
      text: () =>
        lines(
          result.mirror ? mirrorNews(result.mirror) : [],
          `The memory has ${counted(result.entries, 'entry', 'entries')}.`,
          result.files.map((file) => `  ${file}`),
        ),
    };
  },
});
