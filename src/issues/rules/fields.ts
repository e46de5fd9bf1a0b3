import { fieldOf, stringifyJson, withFields } from '../../../merge/codec/json.js';
import { differingFields } from '../../../merge/equality.js';
import { respellInstant } from '../../../merge/instant.js';
import type { JsonObject } from '../../../merge/types.js';
import type { Draft } from '../../../sync/records/draft.js';
import { GO_FIELDS, ISSUE_FIELDS, namesOfKind } from '../../model/issue-fields.js';
import type { Project } from '../../project/project.js';
import { invalidField } from '../../text/errors.js';
import { findIssue } from '../query/find.js';
import { cleanValue, type FieldContext, kindOf } from './kinds.js';
import { withOwnFields } from './own-fields.js';
import type { Issue, IssueUpdate } from '../../model/issue-types.js';

const RULES = new Map(ISSUE_FIELDS.map((field) => [field.name, { ...field, ...kindOf(field) }]));

/** Applies the fields that creating and updating share. An empty value removes its field. */
export function applyFields(issue: Issue, given: IssueUpdate, context: FieldContext): Issue {
  const changes = ISSUE_FIELDS.flatMap((field) => {
    const typed = field.input && given[field.input];
    return typed === undefined ? [] : [[field.name, cleanValue(field, typed, context, field.input)] as const];
  });
  return withOwnFields(withFields(issue, Object.fromEntries(changes)), given);
}

export function contextFor({ store }: Project, draft: Draft, issue: Issue): FieldContext {
  return { issue, actor: () => store.identity.actor(), idOf: (typed) => findIssue(draft, typed).issue.id };
}

/** A new record's keys go in the Go program's order, so that its rewriting them changes no line. */
export function inGoOrder<T extends JsonObject>(record: T): T {
  return withFields(Object.fromEntries(GO_FIELDS.map((field) => [field, undefined])), record) as T;
}

/** Other programs write times with a space, or with no colon in the zone. */
export function respelledTimes(record: JsonObject): JsonObject {
  return Object.fromEntries(namesOfKind('time').map((field) => [field, respellInstant(record[field])]));
}

export function fitsField(field: string, value: unknown): boolean {
  const rule = RULES.get(field);
  if (!rule || (!rule.isRequired && (value === undefined || value === null))) return true;
  return rule.schema.safeParse(value).success;
}

/** Each broken rule, with the field and what it allows. */
export function findFaults(record: JsonObject, fields: Iterable<string> = RULES.keys()): string[] {
  return [...fields].flatMap((field) => {
    const value = fieldOf(record, field);
    if (fitsField(field, value)) return [];
    const shown =
      field === 'title' && typeof value === 'string'
        ? `${Buffer.byteLength(value.trim())} bytes`
        : stringifyJson(value).slice(0, 80);
    return `${field} must be ${RULES.get(field)?.expected}; ${value === undefined ? 'it is missing' : `got ${shown}`}`;
  });
}

/** Only what a write changes is judged, so that a record that came in broken can still be worked on and repaired. */
export function validateChanges(before: JsonObject | undefined, after: JsonObject): void {
  const fields = [...(before ? differingFields(before, after) : RULES.keys())];
  const first = fields.find((field) => !fitsField(field, fieldOf(after, field)));
  if (first !== undefined) throw invalidField(first, `${findFaults(after, fields).join('. ')}.`);
}
