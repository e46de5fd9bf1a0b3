import { ISSUE_TYPES, STATUSES, type IssueFields, type IssueFilter } from '../model/issue-types.js';
import type { OptionSpec } from './command.js';
import { readLongText } from './stdin.js';

export type FilterOptions = Omit<IssueFilter, 'labels'> & {
  label?: string[];
  anyLabel?: string[];
  everyLabel?: string[];
};
export type FieldOptions = IssueFields &
  Partial<Record<'descriptionFile' | 'notesFile' | 'designFile' | 'acceptanceCriteriaFile', string>>;

export const ISSUE_ID = ['<id>', "the issue's id, or any unique start of it"] as const;
export const ISSUE_IDS = ['<id...>', "the issues' ids, or any unique starts of them"] as const;

const SPEC: OptionSpec = ['--spec <name>', 'only this spec', 'list'];

const KIND_OPTIONS: readonly OptionSpec[] = [
  ['-t, --type <type>', ISSUE_TYPES.join(', '), 'list'],
  ['-p, --priority <n>', '0 to 5, or P0 to P5', 'list'],
  ['--parent <id>', 'only what is under this issue', 'list'],
];

export const SCOPE_OPTIONS: readonly OptionSpec[] = [
  SPEC,
  ['--all', "every spec, also on a spec's branch"],
  ...KIND_OPTIONS,
  ['-l, --label <label>', 'only with each of these labels', 'list'],
  ['--any-label <label>', 'only with one of these labels', 'list'],
];

/** For the short verbs, which cover all specs. */
export const DAILY_SCOPE_OPTIONS: readonly OptionSpec[] = [
  SPEC,
  ...KIND_OPTIONS,
  ['-l, --label <label>', 'only with one of these labels', 'list'],
  ['--every-label <label>', 'only with each of these labels', 'list'],
];

export const WORK_OPTIONS: readonly OptionSpec[] = [
  ['-a, --assignee <name>', 'a name, @me, or "" for nobody', 'list'],
  ['--mine', 'only those assigned to you'],
  ['--since <date>', 'changed since a date, or 1w, 36h, yesterday'],
  ['--stale <days>', 'not closed, and unchanged for this many days', 'count'],
  [
    '--sort <key>',
    'priority, created, updated, closed, status, title, type, assignee, spec or id; -key turns it around',
    'list',
  ],
  ['-n, --limit <n>', 'at most this many; 0 for no limit', 'count'],
];

export const STATUS_OPTIONS: readonly OptionSpec[] = [
  ['-s, --status <status>', STATUSES.join(', '), 'list'],
  ['--closed', 'the same as --status closed'],
  ['--blocked', 'only those that wait for an open blocker'],
  ['--deferred', 'only those that are put off'],
  ['--orphaned', 'only those without a parent, epics aside'],
];

export const OPEN_FILTER_OPTIONS: readonly OptionSpec[] = [...SCOPE_OPTIONS, ...WORK_OPTIONS];
export const FILTER_OPTIONS: readonly OptionSpec[] = [...OPEN_FILTER_OPTIONS, ...STATUS_OPTIONS];

export const FIELD_OPTIONS: readonly OptionSpec[] = [
  ['--title <text>', 'the title, up to 200 bytes'],
  ['-d, --description <text>', 'the description; - reads standard input, as for every long text'],
  ['-t, --type <type>', ISSUE_TYPES.join(', ')],
  ['-p, --priority <n>', '0 (highest) to 5, or P0 to P5'],
  ['-a, --assignee <name>', 'who works on it'],
  ['--acceptance-criteria <text>', 'when it counts as done'],
  ['--design <text>', 'design notes'],
  ['--notes <text>', 'working notes'],
  ['--dod <item>', 'an item of the definition of done', 'list'],
  ['--parent <id>', 'the parent issue'],
  ...['description', 'acceptance-criteria', 'design', 'notes'].map((name): OptionSpec => [
    `--${name}-file <path>`,
    `read --${name} from a file`,
  ]),
];

export function toFilter({ label, anyLabel, ...filter }: FilterOptions): IssueFilter {
  return { ...filter, labels: label, anyLabels: anyLabel };
}

export function toDailyFilter({ label, everyLabel, ...filter }: FilterOptions): IssueFilter {
  return { ...filter, all: true, labels: everyLabel, anyLabels: label };
}

export async function readFields(options: FieldOptions, rules: { mayBeEmpty?: boolean } = {}): Promise<IssueFields> {
  return {
    ...options,
    description: await readLongText('description', options.description, options.descriptionFile, rules),
    acceptanceCriteria: await readLongText(
      'acceptance-criteria',
      options.acceptanceCriteria,
      options.acceptanceCriteriaFile,
      rules,
    ),
    design: await readLongText('design', options.design, options.designFile, rules),
    notes: await readLongText('notes', options.notes, options.notesFile, rules),
  };
}
