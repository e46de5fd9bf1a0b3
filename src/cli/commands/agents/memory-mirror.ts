import { LedgerError } from '../../../../merge/error.js';
import type { MirrorReport } from '../../../bridges/supabase/types.js';
import { defineCommand } from '../../command.js';
import { counted, lines } from '../../terminal/text.js';
import { mirrorNews } from '../../views/mirror.js';

export const pullCommand = defineCommand({
  summary: "Fetch teammates' entries and render the cache, without pushing",
  details: 'With a Supabase mirror, it also merges what was added or edited in the table.',
  run: (cli) =>
    cli.report('memory.pull', {}, (result) =>
      lines(
        result.mirror ? mirrorNews(result.mirror) : [],
        `The memory has ${counted(result.entries, 'entry', 'entries')}.`,
        result.files.map((file) => `  ${file}`),
      ),
    ),
});

export const pushCommand = defineCommand<[], { dryRun?: boolean }>({
  summary: 'Bring the Supabase mirror up to date',
  details: "It first merges the table's edits, and syncs the ledger before and after.",
  options: [['--dry-run', 'show what would happen, and change nothing']],
  async run(cli, _, { dryRun }) {
    try {
      const report = await cli.call('memory.push', { dryRun }, { onProgress: cli.progress.show });
      const news = mirrorNews(report);
      return {
        json: report,
        text: () => lines(news.length > 0 ? news : `The mirror of ${report.project} is up to date.`),
      };
    } catch (error) {
      const done = error instanceof LedgerError ? error.details.done : undefined;
      if (done && !cli.isJson) await cli.show(lines(mirrorNews(done as MirrorReport)));
      throw error;
    }
  },
});

export const schemaCommand = defineCommand({
  summary: "Print the SQL for the Supabase mirror's table, grants and row security",
  run: (cli) => cli.report('memory.schema', {}, (schema) => schema.sql),
});
