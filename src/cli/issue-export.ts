import { isTerminal } from '../../sync/disk/terminal.js';
import { EXPORT_FORMATS } from '../model/issue-types.js';
import type { IssueFilter } from '../model/issue-types.js';
import type { Cli } from './cli.js';
import type { OptionSpec } from './command.js';
import type { FilterOptions } from './issue-options.js';
import type { Output } from './output.js';
import { counted, escapeBlock, escapeLine } from './terminal/text.js';

export type ExportOptions = FilterOptions & { output?: string; format?: string };

export const EXPORT_OPTIONS: readonly OptionSpec[] = [
  ['-o, --output <file>', 'default: standard output'],
  ['-f, --format <format>', `${EXPORT_FORMATS.join(' or ')} (default: by the file's ending, else jsonl)`],
];

export async function runExport(cli: Cli, filter: IssueFilter, { output, format }: ExportOptions): Promise<Output> {
  if (output !== undefined && output !== '-') {
    const written = await cli.call('issues.exportFile', { ...filter, format, file: output });
    return { json: written, text: () => `Exported ${counted(written.count, 'issue')} to ${escapeLine(output)}.` };
  }
  await cli.readSettings();
  const { text, issues } = await cli.call('issues.export', { ...filter, format, withRecords: cli.isJson });
  return { json: issues, text: () => (isTerminal(1) ? escapeBlock(text) : text) };
}
