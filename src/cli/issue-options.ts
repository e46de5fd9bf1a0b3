import { ISSUE_TYPES, STATUSES } from '../api/terms/basics.js';
import type { IssueFields, IssueFilter } from '../api/terms/types.js';
import type { OptionSpec } from './command.js';
import { LIMIT } from './options.js';
import { readLongText } from './stdin.js';

export type FilterOptions = Omit<IssueFilter, 'labels'> & { label?: string[] };
export type FieldOptions = IssueFields &
  Partial<Record<'descriptionFile' | 'notesFile' | 'designFile' | 'acceptanceCriteriaFile', string>>;

export const ISSUE_ID = ['<id>', "the issue's id, or any unique start of it"] as const;
export const ISSUE_IDS = ['<id...>', "the issues' ids, or any unique starts of them"] as const;

export const SCOPE_OPTIONS: readonly OptionSpec[] = [
  ['--spec <name>', 'only this spec'],
  ['--all', "every spec, also on a spec's branch"],
  ['-t, --type <type>', `only this type: ${ISSUE_TYPES.join(', ')}`],
  ['-p, --priority <n>', 'only this priority: 0 to 5, or P0 to P5'],
  ['-l, --label <label>', 'only with this label', 'list'],
];

export const OPEN_FILTER_OPTIONS: readonly OptionSpec[] = [
  ...SCOPE_OPTIONS,
  ['-a, --assignee <name>', 'only this assignee; "" for none'],
  LIMIT,
];

export const FILTER_OPTIONS: readonly OptionSpec[] = [
  ...OPEN_FILTER_OPTIONS,
  ['-s, --status <status>', `only this status: ${STATUSES.join(', ')}`],
  ['--blocked', 'only those that wait for an open blocker'],
  ['--orphaned', 'only those without a parent, epics aside'],
];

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

export function toFilter({ label, ...filter }: FilterOptions): IssueFilter {
  return { ...filter, labels: label };
}

export async function readFields(options: FieldOptions): Promise<IssueFields> {
  return {
    ...options,
    description: await readLongText('description', options.description, options.descriptionFile),
    acceptanceCriteria: await readLongText(
      'acceptance-criteria',
      options.acceptanceCriteria,
      options.acceptanceCriteriaFile,
    ),
    design: await readLongText('design', options.design, options.designFile),
    notes: await readLongText('notes', options.notes, options.notesFile),
  };
}
