import { EXPORT_FORMATS } from '../../../api/terms/files.js';
import { isTerminal } from '../../../api/terms/terminal.js';
import { defineCommand } from '../../command.js';
import { FILTER_OPTIONS, type FilterOptions, toFilter } from '../../issue-options.js';
import { AS_OF } from '../../options.js';
import { counted, escapeBlock, escapeLine } from '../../terminal/text.js';

export default defineCommand<[], FilterOptions & { output?: string; format?: string }>({
  summary: 'Write issues as JSONL or CSV, sorted by id',
  details: 'In CSV, text that a spreadsheet would run as a formula gets a leading quote.',
  options: [
    ['-o, --output <file>', 'default: standard output'],
    ['--format <format>', `${EXPORT_FORMATS.join(' or ')} (default: by the file's ending, else jsonl)`],
    ...FILTER_OPTIONS,
    AS_OF,
  ],
  async run(cli, _, { output, format, ...options }) {
    const input = { ...toFilter(options), format };
    if (output !== undefined && output !== '-') {
      const written = await cli.call('issues.exportFile', { ...input, file: output });
      return { json: written, text: () => `Exported ${counted(written.count, 'issue')} to ${escapeLine(output)}.` };
    }
    await cli.readSettings();
    const { text, issues } = await cli.call('issues.export', { ...input, withRecords: cli.isJson });
    return { json: issues, text: () => (isTerminal(1) ? escapeBlock(text) : text) };
  },
});
