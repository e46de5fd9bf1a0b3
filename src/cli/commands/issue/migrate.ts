import { defineCommand } from '../../command.js';
import { migrationSummary } from '../../views/migration.js';

export default defineCommand<[string | undefined], { dryRun?: boolean }>({
  summary: 'Bring issues and memories over from Beads',
  details: 'The old ids keep working. Running it again, or on another clone, makes no duplicates.',
  args: [['[file]', 'a Beads export, or its folder; default: .beads']],
  options: [
    ['--dry-run', 'show what would be migrated'],
    ['--keep-beads', 'accepted for compatibility; .beads is never deleted'],
  ],
  run: (cli, [file], { dryRun }) => cli.report('issues.migrate', { file, dryRun }, migrationSummary),
});
