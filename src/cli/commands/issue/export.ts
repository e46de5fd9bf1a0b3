import { defineCommand } from '../../command.js';
import { EXPORT_OPTIONS, type ExportOptions, runExport } from '../../issue-export.js';
import { FILTER_OPTIONS, toFilter } from '../../issue-options.js';
import { AS_OF } from '../../options.js';

export default defineCommand<[], ExportOptions>({
  summary: 'Write issues as JSONL or CSV, sorted by id',
  details: 'In CSV, text that a spreadsheet would run as a formula gets a leading quote.',
  options: [...EXPORT_OPTIONS, ...FILTER_OPTIONS, AS_OF],
  run: (cli, _, options) => runExport(cli, toFilter(options), options),
});
