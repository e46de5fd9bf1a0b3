import { withFields } from '../../../merge/codec/json.js';
import { respellInstant } from '../../../merge/instant.js';
import type { JsonObject } from '../../../merge/types.js';
import type { Draft } from '../../../sync/records/draft.js';
import { GO_FIELDS, ISSUE_FIELDS, namesOfKind } from '../../model/issue-fields.js';
import type { Project } from '../../project/project.js';
import { findIssue } from '../query/find.js';
import { cleanValue, type FieldContext } from './kinds.js';
import type { Issue, IssueFields } from '../../model/issue-types.js';

/** Applies the fields that creating and updating share. An empty value removes its field. */
export function applyFields(issue: Issue, given: IssueFields, context: FieldContext): Issue {
  const changes = ISSUE_FIELDS.flatMap((field) => {
    const typed = field.input && given[field.input];
    return typed === undefined ? [] : [[field.name, cleanValue(field, typed, context, field.input)] as const];
  });
  return withFields(issue, Object.fromEntries(changes));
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
