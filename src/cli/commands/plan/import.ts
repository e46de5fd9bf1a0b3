import { ORPHAN_HANDLINGS } from '../../../config/types.js';
import type { PlanResult } from '../../../imports/plans/types.js';
import type { ImportReport } from '../../../imports/types.js';
import { IMPORT_FORMATS } from '../../../model/issue-types.js';
import { decodeAs } from '../../../text/encoding.js';
import { parseChoice } from '../../../text/input.js';
import { DATE_ORDERS } from '../../../text/sheet-dates.js';
import { defineCommand } from '../../command.js';
import { flagOrArgument, parsePairs } from '../../options.js';
import { readInput } from '../../stdin.js';
import { counted } from '../../terminal/text.js';
import { wrapOnTerminal } from '../../terminal/wrap.js';

const SOURCES = { gh: 'GitHub', 'task-master': 'Task Master', backlog: 'Backlog.md' };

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
  summary: 'Create and update issues from a plan, CSV, JSON, gh, Task Master or Backlog.md',
  details:
    "A plan is a tasks.md as spec-kit writes it: it becomes an epic, phases and linked tasks, in the spec that its folder names. A record with only some fields changes those. One that is older than the ledger's, or was deleted since, is skipped. CSV may come from `sl issue export`, GitHub, Jira, Linear or a spreadsheet. What `gh issue list --json` prints, Task Master's tasks.json and a Backlog.md folder are known by their content, and importing them again keeps what was changed here. An import writes all or nothing.",
  args: [['[file]', 'the same as --input']],
  options: [
    ['-i, --input <file>', 'a file or a folder (default: standard input)'],
    ['-f, --format <format>', `${IMPORT_FORMATS.join(', ')} (default: by the content or name)`],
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
    'sl import .taskmaster',
    'sl import backlog',
    'sl issue import plan.csv --map "Who=assignee" --spec 010-login',
  ],
  async run(cli, [file], { input: flagged, format, map = [], encoding, dateOrder, orphanHandling, ...rest }) {
    const input = flagOrArgument(cli, '--input', flagged, file);
    const options = {
      ...rest,
      orphanHandling: choice('--orphan-handling', orphanHandling, ORPHAN_HANDLINGS),
      map: parsePairs('--map', map),
      dateOrder: choice('--date-order', dateOrder, DATE_ORDERS),
      format: choice('--format', format, IMPORT_FORMATS),
    };
    let report: ImportReport;
    if (input === undefined || ['-', '/dev/stdin'].includes(input)) {
      const piped = await readInput(input);
      report = await cli.call('issues.importText', { ...options, name: piped.name, text: decodeAs(piped, encoding) });
    } else report = await cli.call('issues.importPath', { ...options, path: input, encoding });
    return { json: report, text: () => (isPlan(report) ? describePlan(report) : describeImport(report)) };
  },
});

function describeImport({
  created,
  updated,
  skipped,
  source,
  pull_requests: pulls,
  dry_run: isDryRun,
}: ImportReport): string {
  const counts = `${created} created, ${updated} updated, ${skipped} skipped${pulls ? ` (${counted(pulls, 'pull request')})` : ''}`;
  const from = source ? ` from ${SOURCES[source]}` : '';
  return wrapOnTerminal(
    isDryRun ? `Would import${from}: ${counts}. Nothing was written.` : `Imported${from}: ${counts}.`,
  );
}

function isPlan(report: ImportReport): report is PlanResult {
  return report.epic !== undefined;
}

function describePlan(plan: PlanResult): string {
  const { spec, epic, tasks, phases, closed, dry_run: isDryRun } = plan;
  const size = `${counted(tasks, 'task')} in ${counted(phases, 'phase')}${closed > 0 ? `, ${closed} newly ticked` : ''}`;
  const next = isDryRun ? [] : [`\`sl ready --spec ${spec}\` lists what can start.`];
  return [`The plan of ${spec} (${epic}) has ${size}.`, describeImport(plan), ...next].join('\n');
}

function choice<T extends string>(flag: string, value: string | undefined, choices: readonly T[]): T | undefined {
  return value === undefined ? undefined : parseChoice(flag, value, choices);
}
