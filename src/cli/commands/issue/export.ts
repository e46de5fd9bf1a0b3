import { isTerminal } from '../../../../sync/disk/terminal.js';
import { parseChoice } from '../../../text/input.js';
import { EXPORT_FORMATS, exportIssues } from '../../../issues/export.js';
import { defineCommand } from '../../command.js';
import { FILTER_OPTIONS, type FilterOptions, toFilter } from '../../issue-options.js';
import { AS_OF } from '../../options.js';
import { writeOutput } from '../../output-file.js';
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
  async run(cli, _, { output, format: given, ...options }) {
    const format = parseChoice(
      '--format',
      given ?? (output?.toLowerCase().endsWith('.csv') ? 'csv' : 'jsonl'),
      EXPORT_FORMATS,
    );
    const { issues, count, content } = await exportIssues(await cli.open(), toFilter(options), format);
    if (output === undefined || output === '-')
      return {
        json: cli.isJson ? issues() : null,
        text: () => (isTerminal(1) ? escapeBlock(content.toString()) : content),
      };
    // Without the mark, Excel reads a UTF-8 file in a legacy code page.
    writeOutput(
      output,
      format === 'csv' && content.some((byte) => byte > 0x7f)
        ? Buffer.concat([Buffer.from('\uFEFF'), content])
        : content,
    );
    return {
      json: { file: output, format, count },
      text: () => `Exported ${counted(count, 'issue')} to ${escapeLine(output)}.`,
    };
  },
});
