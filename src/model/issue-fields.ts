// The one table of an issue's fields. Validation, the merge, flags, MCP, SQL, CSV, search and the forms are made from it.
// The web page bundles this file, so it must reach nothing of Node's.
import { ISSUE_TYPES, type IssueFields, STATUSES } from './issue-types.js';

/** src/issues/rules/kinds.ts says what each allows, and how a typed value is cleaned. */
export type FieldKind =
  | 'id'
  | 'title'
  | 'line'
  | 'text'
  | 'choice'
  | 'priority'
  | 'person'
  | 'spec'
  | 'time'
  | 'due'
  | 'minutes'
  | 'reference'
  | 'words'
  | 'issue'
  | 'issues'
  | 'checklist'
  | 'migration'
  | 'unchecked';

export interface IssueField {
  /** As it is stored. */
  name: string;
  kind: FieldKind;
  label: string;
  choices?: readonly string[];
  isRequired?: boolean;
  /** Without one, the value merges as a whole. */
  merge?: 'text' | 'set';
  /** Its name where an issue is created or changed: in the library, in MCP, and in camel case for its flag. */
  input?: keyof IssueFields;
  flag?: readonly [flags: string, help: string];
}

export type SettableField = IssueField & Required<Pick<IssueField, 'input' | 'flag'>>;

/** In the order of the forms. */
export const ISSUE_FIELDS: readonly IssueField[] = [
  { name: 'id', kind: 'id', label: 'Id', isRequired: true },
  {
    name: 'title',
    kind: 'title',
    label: 'Title',
    isRequired: true,
    input: 'title',
    flag: ['--title <text>', 'the title, up to 200 bytes'],
  },
  { name: 'status', kind: 'choice', label: 'Status', choices: STATUSES, isRequired: true },
  {
    name: 'issue_type',
    kind: 'choice',
    label: 'Type',
    choices: ISSUE_TYPES,
    isRequired: true,
    input: 'type',
    flag: ['-t, --type <type>', ISSUE_TYPES.join(', ')],
  },
  {
    name: 'priority',
    kind: 'priority',
    label: 'Priority',
    input: 'priority',
    flag: ['-p, --priority <n>', '0 (highest) to 5, or P0 to P5'],
  },
  {
    name: 'assignee',
    kind: 'person',
    label: 'Assignee',
    input: 'assignee',
    flag: ['-a, --assignee <name>', 'who works on it'],
  },
  { name: 'labels', kind: 'words', label: 'Labels', merge: 'set', input: 'labels' },
  { name: 'parentId', kind: 'issue', label: 'Parent', input: 'parent', flag: ['--parent <id>', 'the parent issue'] },
  {
    name: 'due_at',
    kind: 'due',
    label: 'Due',
    input: 'due',
    flag: ['--due <date>', 'a day, a time, tomorrow, or a span from now such as 3d'],
  },
  {
    name: 'estimated_minutes',
    kind: 'minutes',
    label: 'Estimate',
    input: 'estimate',
    flag: ['--estimate <span>', 'how long it should take, such as 30m or 2h'],
  },
  {
    name: 'external_ref',
    kind: 'reference',
    label: 'Reference',
    input: 'externalRef',
    flag: ['--external-ref <ref>', 'its key or URL in another tracker'],
  },
  { name: 'spec_context', kind: 'spec', label: 'Spec' },
  {
    name: 'description',
    kind: 'text',
    label: 'Description',
    merge: 'text',
    input: 'description',
    flag: ['-d, --description <text>', 'the description; - reads standard input, as for every long text'],
  },
  {
    name: 'acceptance_criteria',
    kind: 'text',
    label: 'Acceptance criteria',
    merge: 'text',
    input: 'acceptanceCriteria',
    flag: ['--acceptance-criteria <text>', 'when it counts as done'],
  },
  {
    name: 'definition_of_done',
    kind: 'checklist',
    label: 'Definition of done',
    input: 'dod',
    flag: ['--dod <item>', 'an item of the definition of done'],
  },
  {
    name: 'design',
    kind: 'text',
    label: 'Design',
    merge: 'text',
    input: 'design',
    flag: ['--design <text>', 'design notes'],
  },
  {
    name: 'notes',
    kind: 'text',
    label: 'Notes',
    merge: 'text',
    input: 'notes',
    flag: ['--notes <text>', 'working notes'],
  },
  { name: 'created_at', kind: 'time', label: 'Created', isRequired: true },
  { name: 'updated_at', kind: 'time', label: 'Updated', isRequired: true },
  { name: 'closed_at', kind: 'time', label: 'Closed' },
  { name: 'blocked_by', kind: 'issues', label: 'Blocked by', merge: 'set' },
  { name: 'blocks', kind: 'issues', label: 'Blocks', merge: 'set' },
  { name: 'related', kind: 'issues', label: 'Related', merge: 'set' },
  { name: 'discovered_from', kind: 'issues', label: 'Discovered from', merge: 'set' },
  { name: 'beads_migration', kind: 'migration', label: 'Beads' },
  // Other trackers store these in shapes of their own, and an import keeps them as they come.
  { name: 'close_reason', kind: 'unchecked', label: 'Reason' },
  { name: 'comments', kind: 'unchecked', label: 'Comments' },
  { name: 'deferred', kind: 'unchecked', label: 'Deferred' },
  { name: 'defer_until', kind: 'unchecked', label: 'Deferred to' },
  { name: 'step_type', kind: 'unchecked', label: 'Step' },
  { name: 'gate', kind: 'unchecked', label: 'Gate' },
  { name: 'claimed_at', kind: 'unchecked', label: 'Claimed' },
  { name: 'active_claim', kind: 'unchecked', label: 'Claim' },
  { name: 'lease_renewed_at', kind: 'unchecked', label: 'Lease renewed' },
  { name: 'submission', kind: 'unchecked', label: 'Review' },
  { name: 'closes_with_children', kind: 'unchecked', label: 'Closes with its children' },
  { name: 'plan_item', kind: 'unchecked', label: 'Plan' },
  { name: 'imported_from', kind: 'unchecked', label: 'Imported from' },
  { name: 'duplicate_of', kind: 'unchecked', label: 'Duplicate of' },
  { name: 'renamed_from', kind: 'unchecked', label: 'Renamed from' },
];

/** What SpecLedger's Go program knows, in its order. It drops every other field when it rewrites a file. */
export const GO_FIELDS = [
  'id title description status priority issue_type spec_context created_at updated_at closed_at definition_of_done',
  'blocked_by blocks labels assignee notes design acceptance_criteria parentId beads_migration',
].flatMap((names) => names.split(' '));

/** Those that `create` and `update` take alike. The status, the spec and the labels have flags of their own. */
export const SETTABLE_FIELDS = ISSUE_FIELDS.filter(isSettable);

/** What the forms offer. */
export const EDITABLE_FIELDS = ISSUE_FIELDS.filter(
  ({ name, kind, input }) => input || name === 'status' || kind === 'spec',
);

export const LONG_TEXTS = SETTABLE_FIELDS.filter(({ kind }) => kind === 'text');

/** The settable fields beyond SpecLedger's. Tables and views put them last, so that no other column moves. */
export const ADDED_FIELDS = SETTABLE_FIELDS.filter(({ name }) => !GO_FIELDS.includes(name));

export function fieldNamed(name: string): IssueField | undefined {
  return ISSUE_FIELDS.find((field) => field.name === name);
}

/** The field that someone means by `issue_type`, `type` or `Type`. */
export function fieldCalled(typed: string): IssueField | undefined {
  const wanted = foldName(typed);
  if (wanted === 'spec') return fieldNamed('spec_context');
  return ISSUE_FIELDS.find(({ name, input = name }) => foldName(name) === wanted || foldName(input) === wanted);
}

export function isSettable(field: IssueField): field is SettableField {
  return field.flag !== undefined;
}

export function namesOfKind(...kinds: FieldKind[]): string[] {
  return ISSUE_FIELDS.filter(({ kind }) => kinds.includes(kind)).map(({ name }) => name);
}

/** `acceptance-criteria`, for the input `acceptanceCriteria`. */
export function flagName({ input }: SettableField): string {
  return input.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

/** Go matches keys in any letter case, and for it the long s and the Kelvin sign are `s` and `k`. */
function foldName(name: string): string {
  return name.normalize('NFKC').toLowerCase().replace(/[-_]/g, '');
}
