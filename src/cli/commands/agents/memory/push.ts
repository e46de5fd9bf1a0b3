import { LedgerError } from '../../../../../merge/error.js';
import type { MirrorReport } from '../../../../bridges/supabase/types.js';
import { defineCommand } from '../../../command.js';
import { lines } from '../../../terminal/text.js';
import { mirrorNews } from '../../../views/mirror.js';

export default defineCommand<[], { dryRun?: boolean }>({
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
