import { fieldOf, textOf, withFields } from '../../../merge/codec/json.js';
import { Row } from '../../../merge/codec/row.js';
import { editedFields, isEmpty, sameValue } from '../../../merge/equality.js';
import { instantAfter } from '../../../merge/instant.js';
import { mergeRecord } from '../../../merge/record.js';
import type { Placed } from '../../../merge/table.js';
import type { Json, JsonObject } from '../../../merge/types.js';
import { readRef } from '../../../sync/git/refs.js';
import { storeConflict } from '../../../sync/records/conflicts/conflicts.js';
import type { Draft, Written } from '../../../sync/records/draft.js';
import { attributeToActor } from '../../../sync/store/conflict-authors.js';
import { fieldCalled, fieldNamed, namesOfKind } from '../../model/issue-fields.js';
import { type Issue, STATUSES } from '../../model/issue-types.js';
import { ISSUES } from '../../model/layout.js';
import type { Project } from '../../project/project.js';
import { invalidField } from '../../text/errors.js';
import { parseChoice } from '../../text/input.js';
import { findIssue, issueOf } from '../query/find.js';
import { contextFor, validateChanges } from '../rules/fields.js';
import { cleanValue, type FieldContext } from '../rules/kinds.js';
import { noticeNewSpec } from '../rules/specs.js';
import { withStatus } from '../rules/status.js';
import { requireSpec } from '../rules/values.js';
import { noticeEffects, putChanged, writeEdit } from './update.js';
import { warnIfHalfClaimed } from './warnings.js';
import type { IssueEdit, SavedIssue } from './write-types.js';

/** These never change, or have rules that other operations keep. */
const FIXED_FIELDS = ['id', 'created_at', 'closed_at', 'gate', 'step_type', ...namesOfKind('issues')];

/**
 * Merges an edit as a sync would. The base is what the caller saw, ours is what it wants, and theirs is what stands.
 * A form that saw P2 and sends P2 with a new title keeps the P0 that someone has set meanwhile.
 */
export function saveIssue(project: Project, id: string, edit: IssueEdit): Promise<SavedIssue> {
  const { status = edit.seen.status } = edit.values;
  return writeEdit(project, [id], status !== edit.seen.status, (saving, draft) => saveInDraft(saving, draft, id, edit));
}

function saveInDraft(project: Project, draft: Draft, id: string, edit: IssueEdit): Written<SavedIssue> {
  const { store, settings, layout } = project;
  const { issue: current, path, row } = findIssue(draft, id);
  const values = changedValues(edit, contextFor(project, draft, current));
  const spec = 'spec_context' in values ? requireSpec(project, textOf(values.spec_context)) : undefined;
  const base = asSeen(current, edit.seen, Object.keys(values));
  const ours = asWanted(base, values, draft.now);
  const placed = (issue: Issue): Placed => ({ path, row: Row.of(issue) });
  const sides = { base: placed(base), ours: placed(ours), theirs: { path, row } };
  const merged = mergeRecord(draft.base.define(ISSUES), sides, settings['conflict.strategy']);
  const wanted = { ...issueOf(merged.result ?? sides.theirs), updated_at: current.updated_at };
  const isMoved = spec !== undefined && wanted.spec_context === spec;
  const issue = putChanged(draft, isMoved ? layout.issuesPath(spec) : path, current, wanted);
  if (isMoved) noticeNewSpec(project, draft, spec, issue.id);
  warnOfLookalikes(project, current, Object.keys(values));
  warnIfHalfClaimed(project, current, issue);
  noticeEffects(project, draft, [current], [issue]);
  const head = { commit: readRef(store.repo, store.ref), tree: draft.base };
  const conflicts = attributeToActor(store, head, merged.conflicts).map((conflict) => storeConflict(draft, conflict));
  const subject = `Update ${issue.id}: ${editedFields(issue, current).join(', ') || 'a conflict'}`;
  return { subject, value: { issue, conflicts } };
}

/** Only what was changed is cleaned, so that a value that came in broken stops no other edit. */
function changedValues({ seen, values }: IssueEdit, context: FieldContext): JsonObject {
  const isChanged = ([name, value]: [string, Json | undefined]): boolean => !sameValue(valueIn(seen, name), value);
  const given = Object.keys(values).filter((name) => name !== 'updated_at' && values[name] !== undefined);
  const changed = Object.entries(pick(values, given)).filter(isChanged);
  const [fixed] = changed.find(([name]) => FIXED_FIELDS.includes(name)) ?? [];
  if (fixed !== undefined)
    throw invalidField(
      fixed,
      `Saving can't change ${fixed}.`,
      'Nothing was written. Links and gates have their own calls.',
    );
  const cleaned = changed.map(([name, value]): [string, Json | undefined] => {
    const field = fieldNamed(name);
    return [name, field && value !== undefined ? cleanValue(field, value, context) : value];
  });
  return Object.fromEntries(cleaned.filter(isChanged));
}

/** `type` is stored beside `issue_type`, and may change nothing that was meant. */
function warnOfLookalikes(project: Project, current: Issue, names: readonly string[]): void {
  for (const name of names) {
    const field = !fieldNamed(name) && !Object.hasOwn(current, name) && fieldCalled(name);
    if (field) project.warn(`${name} was saved as a field of your own.`, `The built-in one is named ${field.name}.`);
  }
}

/** The closing goes with the status: who saw the issue open saw no `closed_at`. */
function asSeen(current: Issue, seen: JsonObject, fields: readonly string[]): Issue {
  const isStatusStale = fields.includes('status') && seen.status !== current.status;
  return withFields(current, pick(seen, isStatusStale ? [...fields, 'closed_at', 'close_reason'] : fields));
}

function asWanted(base: Issue, values: JsonObject, now: Date): Issue {
  const { status, ...others } = values;
  let issue = withFields(base, others);
  if ('status' in values) issue = withStatus(issue, parseChoice('status', textOf(status), STATUSES), now);
  // A bad value is refused even where it would lose, since a conflict can bring it back.
  validateChanges(base, issue);
  return { ...issue, updated_at: instantAfter(base.updated_at, now) };
}

function pick(record: JsonObject, fields: readonly string[]): JsonObject {
  return Object.fromEntries(fields.map((field) => [field, valueIn(record, field)]));
}

function valueIn(record: JsonObject, field: string): Json | undefined {
  const value = fieldOf(record, field);
  return isEmpty(value) ? undefined : value;
}
