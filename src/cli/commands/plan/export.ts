import { defineCommand } from '../../command.js';
import { EXPORT_OPTIONS, type ExportOptions, runExport } from '../../issue-export.js';
import { ALL_SPECS } from '../../issue-listing.js';
import { DAILY_SCOPE_OPTIONS, STATUS_OPTIONS, toDailyFilter, WORK_OPTIONS } from '../../issue-options.js';
import { AS_OF } from '../../options.js';

export default defineCommand<[], ExportOptions>({
  summary: 'Write every issue as JSONL or CSV',
  details: 'Records are whole and sorted by id, from all specs, closed ones too.',
  options: [...EXPORT_OPTIONS, ...DAILY_SCOPE_OPTIONS, ...WORK_OPTIONS, ...STATUS_OPTIONS, ALL_SPECS, AS_OF],
  examples: ['sl export -o issues.jsonl', 'sl export -s open -o open.csv'],
  run: (cli, _, options) => runExport(cli, toDailyFilter(options), options),
});
