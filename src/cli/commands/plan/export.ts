import { isTerminal } from '../../../../sync/disk/terminal.js';
import { EXPORT_FORMATS } from '../../../model/issue-types.js';
import { escapeBlock, escapeLine } from '../../../text/escape.js';
import { defineCommand } from '../../command.js';
import { FILTER_OPTIONS, type FilterOptions, toFilter } from '../../issue-options.js';
import { AS_OF } from '../../options.js';
import { counted } from '../../terminal/text.js';

export default defineCommand<[], FilterOptions & { output?: string; format?: string }>({
  summary: 'Write every issue as JSONL or CSV',
  details:
    'Records are whole and sorted by id, from all specs, closed ones too. In CSV, text that a spreadsheet would run as a formula gets a leading quote.',
  options: [
    ['-o, --output <file>', 'default: standard output'],
    ['-f, --format <format>', `${EXPORT_FORMATS.join(' or ')} (default: by the file's ending, else jsonl)`],
    ...FILTER_OPTIONS,
    AS_OF,
  ],
  examples: ['sl export -o issues.jsonl', 'sl export -s open -o open.csv'],
  async run(cli, _, { output, format, ...options }) {
    const filter = toFilter(options);
    if (output !== undefined && output !== '-') {
      const written = await cli.call('issues.exportFile', { ...filter, format, file: output });
      return { json: written, text: () => `Exported ${counted(written.count, 'issue')} to ${escapeLine(output)}.` };
    }
    await cli.readSettings();
    const { text, issues } = await cli.call('issues.export', { ...filter, format, withRecords: cli.isJson });
    return { json: issues, text: () => (isTerminal(1) ? escapeBlock(text) : text) };
  },
});
