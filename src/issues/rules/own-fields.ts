// Fields that a team adds for itself. They are stored beside ours, so their names must not be ours.
import { withFields } from '../../../merge/codec/json.js';
import { isEmpty } from '../../../merge/equality.js';
import { fieldCalled, flagName, ISSUE_FIELDS, type IssueField, isSettable } from '../../model/issue-fields.js';
import type { Issue, IssueUpdate } from '../../model/issue-types.js';
import { invalidField } from '../../text/errors.js';

// No space at either end, and nothing that would be unseen on a terminal or end the KEY of KEY=VALUE.
const NAME = /^(?! )[^=\p{C}]+(?<! )$/u;

/** `sl show --json` puts these beside the stored fields, where they would hide one of the same name. */
const WORKED_OUT = ['children', 'progress', 'blockers', 'waits_for', 'conflicts', 'commits'];

/** For the fields that have no flag in the table. */
const WAYS_TO_CHANGE: readonly (readonly [way: string, ...fields: string[]])[] = [
  ['`sl update ID --status`', 'status'],
  ['--spec', 'spec_context'],
  ['--labels in `sl create`, and --add-label or --remove-label in `sl update`', 'labels'],
  ['`sl dep add` or `sl dep remove`', 'blocked_by', 'blocks', 'related', 'discovered_from'],
  ['`sl close` or `sl reopen`', 'closed_at', 'close_reason', 'duplicate_of'],
  ['`sl comment`', 'comments'],
  ['`sl defer` or `sl undefer`', 'deferred', 'defer_until'],
  ['`sl claim` or `sl release`', 'claimed_at', 'active_claim', 'lease_renewed_at'],
  ['`sl submit`', 'submission'],
  ['`sl gate`', 'gate'],
];

/** An empty value removes its field, as it does for ours. */
export function withOwnFields(issue: Issue, { set = {}, unset = [] }: Pick<IssueUpdate, 'set' | 'unset'>): Issue {
  const both = unset.find((name) => Object.hasOwn(set, name));
  if (both !== undefined) throw invalidField('unset', `${both} is both set and unset.`, 'Give one of them.');
  const values = Object.entries(set).filter(([, value]) => value !== undefined);
  for (const [name] of values) refuseName('set', name);
  // A file may have brought a field such as `Notes`, and there must be a way to be rid of it.
  const isStray = (name: string): boolean =>
    Object.hasOwn(issue, name) && !ISSUE_FIELDS.some((field) => field.name === name);
  for (const name of unset) if (!isStray(name)) refuseName('unset', name);
  const changes = [
    ...values.map(([name, value]) => [name, isEmpty(value) ? undefined : value] as const),
    ...unset.map((name) => [name, undefined] as const),
  ];
  return changes.length > 0 ? withFields(issue, Object.fromEntries(changes)) : issue;
}

function refuseName(input: 'set' | 'unset', name: string): void {
  if (!NAME.test(name))
    throw invalidField(input, `"${name}" can't be the name of a field.`, 'Use a word such as team or story_points.');
  if (WORKED_OUT.includes(name))
    throw invalidField(input, `\`sl show\` works out ${name} itself.`, 'Give a field of your own another name.');
  const field = fieldCalled(name);
  if (!field) return;
  const what = field.name === name ? name : `${name} means ${field.name}, which`;
  throw invalidField(input, `${what} is a built-in field, so --${input} can't change it.`, hintFor(field, input));
}

function hintFor(field: IssueField, input: 'set' | 'unset'): string {
  if (isSettable(field)) {
    const isClearable = input === 'unset' && !field.isRequired && field.kind !== 'priority';
    return `Use --${flagName(field)}${isClearable ? ' ""' : ''}.`;
  }
  const [way] = WAYS_TO_CHANGE.find(([, ...fields]) => fields.includes(field.name)) ?? [];
  return way === undefined ? 'It is kept for you. Give a field of your own another name.' : `Use ${way}.`;
}
