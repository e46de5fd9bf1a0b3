import { ORPHAN_HANDLINGS } from '../../../config/types.js';
import type { ImportSummary } from '../../../imports/importer.js';
import type { PlanResult } from '../../../imports/plans/types.js';
import { decodeAs } from '../../../text/encoding.js';
import { usageError } from '../../../text/errors.js';
import { parseChoice } from '../../../text/input.js';
import { parseRecords, toRecords } from '../../../text/records-input.js';
import { DATE_ORDERS } from '../../../text/sheet-dates.js';
import { defineCommand } from '../../command.js';
import { parsePairs } from '../../options.js';
import { readInput } from '../../stdin.js';
import { counted } from '../../terminal/text.js';

const FORMATS = ['jsonl', 'json', 'csv', 'tsv', 'plan'] as const;

interface Options {
  input?: string;
  format?: string;
  map?: string[];
  encoding?: string;
  dateOrder?: string;
  skipExisting?: boolean;
  orphanHandling?: string;
  spec?: string;
  dryRun?: boolean;
}

export default defineCommand<[string | undefined], Options>({
  summary: 'Create and update issues from a plan, JSONL, JSON, CSV or TSV, all or nothing',
  details:
    "A plan is a tasks.md as spec-kit writes it: it becomes an epic, phases and linked tasks, in the spec that its folder names. A record with only some fields changes those. One that is older than the ledger's, or was deleted since, is skipped. CSV may come from `sl issue export`, GitHub, Jira, Linear or a spreadsheet.",
  args: [['[file]', 'the same as --input']],
  options: [
    ['-i, --input <file>', 'default: standard input'],
    ['-f, --format <format>', `${FORMATS.join(', ')} (default: by the name or content)`],
    ['--map <header=field>', 'read a column as that field; with no field, leave it out', 'list'],
    ['--encoding <name>', 'a legacy code page, such as windows-1252'],
    ['--date-order <order>', 'dmy or mdy, for dates such as 01/02/2026'],
    ['-s, --skip-existing', 'leave the issues that exist as they are'],
    ['--orphan-handling <how>', `when a parent is missing: ${ORPHAN_HANDLINGS.join(', ')}`],
    ['--spec <name>', 'for a plan, or for records that name no spec'],
    ['--dry-run', 'say what would happen, and write nothing'],
  ],
  examples: [
    'sl import specs/010-login/tasks.md',
    'sl issue import jira.csv --dry-run',
    'sl issue import plan.csv --map "Who=assignee" --spec 010-login',
  ],
  async run(cli, [file], { input = file, format, map = [], encoding, dateOrder, orphanHandling, ...rest }) {
    const options = { ...rest, orphanHandling: choice('--orphan-handling', orphanHandling, ORPHAN_HANDLINGS) };
    const sheetOptions = { map: parsePairs('--map', map), dateOrder: choice('--date-order', dateOrder, DATE_ORDERS) };
    const chosen = choice('--format', format, FORMATS);
    const source = await readInput(input);
    const [name, text] = [source.name, decodeAs(source, encoding)];
    const isPlan = chosen ? chosen === 'plan' : looksLikePlan(name, text);
    const isSheet = chosen ? chosen.endsWith('sv') : !isPlan && looksLikeSheet(name, text);
    if (!isSheet && (map.length > 0 || dateOrder !== undefined))
      throw usageError('--map and --date-order are for CSV and TSV.', 'Leave them out, or add --format csv.');
    if (isPlan) {
      const plan = await cli.call('issues.importPlan', {
        ...rest,
        name: isStandardInput(input) ? undefined : name,
        text,
      });
      return { json: plan, text: () => describePlan(plan) };
    }
    const result = isSheet
      ? await cli.call('issues.importCsv', { ...options, ...sheetOptions, name, text })
      : await cli.call('issues.import', { ...options, ...toRecords(parseRecords({ name, bytes: Buffer.from(text) })) });
    return { json: result, text: () => describeImport(result) };
  },
});

function describeImport({ created, updated, skipped, dry_run: isDryRun }: ImportSummary): string {
  const counts = `${created} created, ${updated} updated, ${skipped} skipped`;
  return isDryRun ? `Would import: ${counts}. Nothing was written.` : `Imported: ${counts}.`;
}

function describePlan(plan: PlanResult): string {
  const { spec, epic, tasks, phases, closed, dry_run: isDryRun } = plan;
  const size = `${counted(tasks, 'task')} in ${counted(phases, 'phase')}${closed > 0 ? `, ${closed} newly ticked` : ''}`;
  const next = isDryRun ? [] : [`\`sl ready --spec ${spec}\` lists what can start.`];
  return [`The plan of ${spec} (${epic}) has ${size}.`, describeImport(plan), ...next].join('\n');
}

function isStandardInput(path: string | undefined): boolean {
  return [undefined, '-', '/dev/stdin'].includes(path);
}

function choice<T extends string>(flag: string, value: string | undefined, choices: readonly T[]): T | undefined {
  return value === undefined ? undefined : parseChoice(flag, value, choices);
}

function looksLikePlan(name: string, text: string): boolean {
  if (/\.(?:jsonl?|ndjson|[ct]sv)$/i.test(name)) return false;
  const startsAsMarkdown = /^\s*(?:#+ [^\t]*?\n|---\n|<!--|[-*+] \[)/.test(text);
  return /\.(?:md|markdown)$/i.test(name) || (startsAsMarkdown && /^ *(?:[-*+] \[.\]|#+) \W*T-?\d/m.test(text));
}

function looksLikeSheet(name: string, text: string): boolean {
  if (/\.(?:jsonl?|ndjson)$/i.test(name) || /^\s*\{/.test(text)) return false;
  // JSONL whose first line is broken is still JSONL, and its error should say so.
  return /\.[ct]sv$/i.test(name) || !(/^\s*(?:\[|$)/.test(text) || /^.*\n\{"/.test(text));
}
