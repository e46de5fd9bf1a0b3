import { defineCommand } from '../../command.js';
import { counted, lines } from '../../terminal/text.js';

export default defineCommand<[], { dryRun?: boolean }>({
  summary: 'Bring issues over from .beads/issues.jsonl',
  details: 'Running it again, or on another clone, makes no duplicates.',
  options: [
    ['--dry-run', 'show what would be migrated'],
    ['--keep-beads', 'accepted for compatibility; .beads is never deleted'],
  ],
  async run(cli, _, options) {
    const result = await cli.call('issues.migrate', options);
    const text = (): string =>
      lines(
        `${result.dry_run ? 'Would migrate' : 'Migrated'} ${counted(result.migrated, 'issue')} with ${counted(result.links, 'link')}.`,
        Object.entries(result.specs).map(([spec, count]) => `  ${spec}: ${count}`),
        `Skipped ${counted(result.skipped, 'tombstone')}, and ${result.already_migrated} migrated before. .beads is as it was.`,
        !result.dry_run && result.migrated > 0 && 'Run `sl sync` to publish.',
      );
    return { json: result, text };
  },
});
