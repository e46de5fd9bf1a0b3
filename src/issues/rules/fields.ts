import { withFields } from '../../../merge/codec/json.js';
import { isEmpty } from '../../../merge/equality.js';
import { respellInstant } from '../../../merge/instant.js';
import type { JsonObject } from '../../../merge/types.js';
import type { Draft } from '../../../sync/records/draft.js';
import { parseChoice } from '../../text/input.js';
import { findIssue } from '../query/find.js';
import { checklistOf } from './status.js';
import { GO_FIELDS } from '../../model/issues-table.js';
import { type Issue, ISSUE_TYPES, type IssueFields } from '../../model/issue-types.js';
import { parsePriority } from './values.js';

/** Applies the fields that creating and updating share. An empty text removes its field. */
export function applyFields(draft: Draft, issue: Issue, fields: IssueFields): Issue {
  const { title, type, priority, parent, dod } = fields;
  const given: JsonObject = {
    description: fields.description,
    issue_type: type === undefined ? undefined : parseChoice('type', type, ISSUE_TYPES),
    priority: priority === undefined ? undefined : parsePriority(priority),
    definition_of_done: dod && checklist(issue, dod),
    assignee: fields.assignee?.trim(),
    notes: fields.notes,
    design: fields.design,
    acceptance_criteria: fields.acceptanceCriteria,
    parentId: parent && findIssue(draft, parent).issue.id,
  };
  const changes = Object.entries(given).flatMap(([field, value]) =>
    value === undefined ? [] : [[field, isEmpty(value) ? undefined : value] as const],
  );
  return withFields(issue, { ...Object.fromEntries(changes), title: title?.trim() ?? issue.title });
}

/** A new record's keys go in the Go program's order, so that its rewriting them changes no line. */
export function inGoOrder<T extends JsonObject>(record: T): T {
  return withFields(Object.fromEntries(GO_FIELDS.map((field) => [field, undefined])), record) as T;
}

/** An item that stays keeps its tick. */
function checklist(issue: Issue, texts: string[]): JsonObject | null {
  const items = [...new Set(texts.map((text) => text.trim()).filter(Boolean))].map(
    (item) => checklistOf(issue).find((other) => other.item === item) ?? { item, checked: false },
  );
  return items.length > 0 ? { ...issue.definition_of_done, items } : null;
}

/** Other programs write times with a space, or with no colon in the zone. */
export function respelledTimes(record: JsonObject): JsonObject {
  return Object.fromEntries(
    ['created_at', 'updated_at', 'closed_at'].map((field) => [field, respellInstant(record[field])]),
  );
}
